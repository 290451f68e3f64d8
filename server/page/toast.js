// Short confirmations at the foot of the page.
import { byId, control, element, fill } from "./dom.js";

const MILLISECONDS_SHOWN = 3000;
const MILLISECONDS_TO_ACT = 12_000;

/** @param {string} message @param {HTMLButtonElement} [action] */
export function toast(message, action) {
  const text = element("span", {}, message);
  const dismiss = () => text.isConnected && fill(byId("toast"));
  fill(byId("toast"), text, action);
  action?.addEventListener("click", dismiss);
  setTimeout(dismiss, action ? MILLISECONDS_TO_ACT : MILLISECONDS_SHOWN);
}

/**
 * Over plain HTTP, as on a classroom's network, pages have no clipboard: the text is then shown.
 * @param {string} text @param {string} confirmation
 */
export async function copy(text, confirmation) {
  try {
    await navigator.clipboard.writeText(text);
    toast(confirmation);
  } catch {
    const area = control("copy-text", HTMLTextAreaElement);
    area.value = text;
    control("copy-dialog", HTMLDialogElement).showModal();
    area.select();
  }
}
