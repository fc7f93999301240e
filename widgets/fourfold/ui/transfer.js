// Jupyter drops its connection, without a word, on any message over 10 MiB. So files travel in pieces.
const PIECE = 1 << 20;

function save(name, buffers) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(buffers));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// A widget can have several views. They share one line to the kernel, which carries one file at a time.
export default () => {
  let acknowledge, sending = false;

  function initialize({ model }) {
    model.on("msg:custom", (message, buffers) => (message.save ? save(message.save, buffers) : acknowledge?.()));
  }

  async function send(model, file, name, say) {
    const limit = model.get("limit");
    if (sending) return say(`${name} was not read, because another file is on its way.`);
    if (file.size > limit) return say(`${name} is larger than the limit of ${limit / 1e6} MB, and was not read.`);
    sending = true;
    try {
      for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE) {
        say(`Sending ${name}: ${Math.round((100 * offset) / (file.size || 1))}%`);
        const piece = await file.slice(offset, offset + PIECE).arrayBuffer();
        await new Promise((resolve, reject) => {
          acknowledge = resolve;
          setTimeout(() => reject(new Error("the kernel did not answer")), 60000);
          model.send({ name, offset, size: file.size }, undefined, [piece]);
        });
      }
      say("");
    } catch (error) {
      say(`${name} did not arrive: ${error.message}.`);
    }
    sending = false;
  }

  function render({ model, el }) {
    el.innerHTML = `<button class="jupyter-button widget-button">Upload a file</button>
      <input type="file" hidden> <span role="status"></span>`;
    const [button, input, status] = el.children;

    async function upload(file, name) {
      if (button.disabled) return;
      button.disabled = true;
      await send(model, file, name, words => (status.textContent = words));
      button.disabled = false;
    }

    // A long paste would meet the same limit, so it goes the same way.
    function paste(event) {
      if (!el.closest(".ff-source")?.contains(event.target)) return;
      const text = event.clipboardData.getData("text/plain");
      if (text.length < PIECE / 10) return;
      event.preventDefault();
      upload(new Blob([text]), "The pasted text");
    }

    button.onclick = () => input.click();
    input.onchange = async () => {
      if (input.files.length) await upload(input.files[0], input.files[0].name);
      input.value = "";
    };
    document.addEventListener("paste", paste, true);
    return () => document.removeEventListener("paste", paste, true);
  }

  return { initialize, render };
};
