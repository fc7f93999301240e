// Makes an element hold new markup by changing only what differs, which spares the browser most of its work.
/* exported patch */
function patch(element, markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  patchChildren(element, template.content);
}

function patchChildren(parent, model) {
  let old = parent.firstChild;
  for (const wanted of [...model.childNodes]) {
    const next = old?.nextSibling;
    if (!old) parent.append(wanted);
    else if (!canBecome(old, wanted)) old.replaceWith(wanted);
    else if (!old.isEqualNode(wanted)) patchNode(old, wanted);
    old = next;
  }
  while (old) {
    const next = old.nextSibling;
    old.remove();
    old = next;
  }
}

// An animation runs only on a new element, so a picture with a new take is replaced whole.
function canBecome(old, wanted) {
  return old.nodeName === wanted.nodeName && old.getAttribute?.("data-take") === wanted.getAttribute?.("data-take");
}

function patchNode(old, wanted) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = wanted.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!wanted.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const name of wanted.getAttributeNames()) {
    const value = wanted.getAttribute(name);
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  patchChildren(old, wanted);
}
