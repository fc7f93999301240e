"""A mouse and a keyboard, as a person has them.

Playwright's own `click` scrolls a covered or hidden control into reach, and `fill` presses no key. These do
neither: a control must be on the screen and uncovered, or the test fails.
"""

MIDDLE_ONCE_AT_REST = """async el => {
  const frame = () => new Promise(requestAnimationFrame);
  const middle = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
  let before, now = middle(el.getBoundingClientRect());
  do {
    await frame();
    [before, now] = [now, middle(el.getBoundingClientRect())];
  } while (String(before) !== String(now));
  const onTop = document.elementFromPoint(...now), whole = el.getRootNode().host ?? el;
  const instead = whole.contains(onTop) ? null : onTop?.outerHTML.slice(0, 200) ?? "the screen's edge";
  return { at: now, instead };
}"""


def middle_of(control):
    control.wait_for(timeout=20_000)
    found = control.evaluate(MIDDLE_ONCE_AT_REST)
    assert not found["instead"], f"{control} is behind {found['instead']}"
    return found["at"]


def click(control):
    control.page.mouse.click(*middle_of(control))


def drag_by(handle, pixels):
    mouse, (x, y) = handle.page.mouse, middle_of(handle)
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + pixels, y, steps=10)
    mouse.up()


def type_into(box, text):
    click(box)
    box.page.keyboard.type(text)
    box.page.keyboard.press("Enter")


def pick(menu, label):
    """Open a menu with the mouse. Its list is outside the page, so the arrow keys go to the choice."""
    labels, chosen = menu.evaluate("el => [[...el.options].map(option => option.text), el.selectedIndex]")
    steps = [text.replace("\xa0", " ") for text in labels].index(label) - chosen
    click(menu)
    for _ in range(abs(steps)):
        menu.page.keyboard.press("ArrowDown" if steps > 0 else "ArrowUp")
    menu.page.keyboard.press("Enter")


def wheel_to(page, control):
    """Turn the wheel, with the pointer in the middle of the window, until the control is there too."""
    size = page.viewport_size
    page.mouse.move(size["width"] / 2, size["height"] / 2)
    for _ in range(50):
        distance = control.evaluate("el => el.getBoundingClientRect().top") - size["height"] / 2
        if abs(distance) < size["height"] / 4:
            return
        page.mouse.wheel(0, distance)
        page.wait_for_timeout(100)
    raise AssertionError(f"The wheel does not bring {control} into view.")
