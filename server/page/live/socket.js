// One run over the WebSocket at /run/live.
import { Refusal } from "../api.js";
import { parseExactly } from "../values.js";

/**
 * @typedef {{type: "output", text: string, base64?: string} | {type: "waiting"} | {type: "clear"}} News
 * @typedef {Omit<import("../api.js").Result, "output">} Ending
 */

/** A proxy may swallow the handshake without a word. */
const MILLISECONDS_TO_OPEN = 4000;

/** The daemon was not heard at all, so the way to it may not carry WebSockets. */
export class NoSocket extends Error {}

export class LiveSocket {
  #socket = new WebSocket(new URL("run/live", location.href).href.replace(/^http/, "ws"));
  #wasHeard = false;

  /**
   * @param {string[]} opening the request, and whatever follows it at once
   * @param {(news: News) => void} onNews @param {AbortSignal} signal
   */
  constructor(opening, onNews, signal) {
    const socket = this.#socket;
    const impatience = setTimeout(() => socket.close(), MILLISECONDS_TO_OPEN);
    socket.onopen = () => {
      clearTimeout(impatience);
      for (const message of opening) socket.send(message);
    };
    /** @type {Promise<Ending>} */
    this.ending = new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason), { once: true });
      socket.onclose = () => reject(this.#wasHeard ? new Refusal("the connection was lost") : new NoSocket());
      socket.onmessage = ({ data }) => {
        this.#wasHeard = true;
        const message = JSON.parse(data);
        if (message.type === "result") resolve(parseExactly(data));
        else if (message.type === "refusal") reject(Refusal.from(message));
        else onNews(message);
      };
    }).finally(() => {
      clearTimeout(impatience);
      socket.onmessage = null;
      socket.close();
    });
  }

  /** False if there is nobody to hear it. @param {{type: "input" | "eof" | "stop", text?: string}} message */
  send(message) {
    const isOpen = this.#socket.readyState === WebSocket.OPEN;
    if (isOpen) this.#socket.send(JSON.stringify(message));
    return isOpen;
  }
}
