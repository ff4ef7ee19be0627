// The mouse, fingers and keys, as the events of `src/viewer/browser/events.rs`.

/** @typedef {(event: object) => void} Send */

/** Keys that the browser would otherwise act on as well. */
const OURS = [" ", "Tab", "ArrowLeft", "ArrowRight", "F12"];

/** By `WheelEvent.deltaMode`: a pixel, a line and a page, in points. */
const WHEEL_UNITS = [1, 20, 400];

/**
 * @param {MouseEvent | KeyboardEvent} event
 * @param {Send} send
 */
function sendModifiers(event, send) {
  const command = event.ctrlKey || event.metaKey;
  send({ type: "modifiers", shift: event.shiftKey, alt: event.altKey, command });
}

/**
 * @param {HTMLElement} stage It holds the canvas, which may be replaced.
 * @param {Send} send
 */
export function followPointers(stage, send) {
  /** @param {PointerEvent} event */
  function onPointer(event) {
    if (!(event.target instanceof HTMLCanvasElement)) {
      return;
    }
    const { left, top } = stage.getBoundingClientRect();
    const at = [event.clientX - left, event.clientY - top];
    const pressed = event.type === "pointerdown";
    const isMove = event.type === "pointermove";
    const isFinger = event.pointerType === "touch";
    sendModifiers(event, send);
    if (pressed) {
      event.target.setPointerCapture(event.pointerId);
    }
    if (isFinger) {
      const phase = pressed ? "start" : isMove ? "move" : "end";
      send({ type: "touch", id: event.pointerId >>> 0, at, phase });
    }
    // The first finger is also the mouse.
    if (!event.isPrimary) {
      return;
    }
    send({ type: "move", at });
    if (!isMove) {
      send({ type: "button", at, button: Math.max(event.button, 0), pressed });
    }
    if (isFinger && !pressed && !isMove) {
      send({ type: "leave" });
    }
  }

  for (const type of /** @type {const} */ (["pointerdown", "pointermove", "pointerup", "pointercancel"])) {
    stage.addEventListener(type, onPointer);
  }
  stage.addEventListener("pointerleave", () => send({ type: "leave" }));
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
  stage.addEventListener("wheel", (event) => onWheel(event, send), { passive: false });
}

/**
 * @param {WheelEvent} event
 * @param {Send} send
 */
function onWheel(event, send) {
  // In someone's notes, the wheel scrolls the notes until the lab has been clicked.
  if (window !== window.parent && !document.hasFocus()) {
    return;
  }
  event.preventDefault();
  const unit = WHEEL_UNITS[event.deltaMode];
  sendModifiers(event, send);
  send({ type: "wheel", by: [-event.deltaX * unit, -event.deltaY * unit] });
}

/** @param {Send} send */
export function followKeys(send) {
  /** @param {Event} event */
  const isForEditor = (event) => event.target instanceof Element && event.target.closest("#editor, #tools, #alert");

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    // Shift-Tab leads out of the lab.
    if (isForEditor(event) || (event.key === "Tab" && event.shiftKey)) {
      return;
    }
    if (OURS.includes(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
    }
    const { key, code, repeat } = event;
    sendModifiers(event, send);
    send({ type: "key", key, code, repeat, pressed: event.type === "keydown" });
  }

  addEventListener("keydown", onKey);
  addEventListener("keyup", onKey);
  addEventListener("copy", (event) => isForEditor(event) || send({ type: "copy" }));
  addEventListener("paste", (event) => {
    if (!isForEditor(event)) {
      send({ type: "paste", text: event.clipboardData?.getData("text") ?? "" });
    }
  });
}
