// ipywidgets holds back a slider's next move until the last has been answered, so a distant kernel gives one
// picture a round trip. This lets the move go sooner. It uses private parts of ipywidgets' model, and does
// nothing if they are gone.
/* exported pace */
const MOST_IN_FLIGHT = 5;
const LEAST_GAP = 25; // Milliseconds between moves, which spreads them over the round trip.

function pace(slider) {
  if (!("_msg_buffer" in slider) || Object.hasOwn(slider, "send_sync_message")) return; // Once is enough.
  const send = slider.send_sync_message.bind(slider);
  let timer, isDue, began, kernelTime = 0;

  function sendHeldMove() {
    if (!isDue || !slider._msg_buffer || slider._pending_msgs >= MOST_IN_FLIGHT) return;
    const move = slider._msg_buffer;
    slider._msg_buffer = null;
    slider.rememberLastUpdateFor(slider.send_sync_message(move, slider._msg_buffer_callbacks));
  }

  function noteStatus({ header, content }) {
    if (content.execution_state === "busy") began = Date.parse(header.date);
    else kernelTime = Date.parse(header.date) - began || 0;
    sendHeldMove();
  }

  slider.send_sync_message = (move, callbacks) => {
    isDue = false;
    clearTimeout(timer);
    // Moves that came faster than the kernel can work would only queue up in it.
    timer = setTimeout(() => {
      isDue = true;
      sendHeldMove();
    }, Math.max(LEAST_GAP, kernelTime));
    const status = message => {
      callbacks?.iopub?.status?.(message);
      noteStatus(message);
    };
    return send(move, { ...callbacks, iopub: { ...callbacks?.iopub, status } });
  };
  slider.on("change", () => queueMicrotask(sendHeldMove)); // By then the view has handed the move over.
}
