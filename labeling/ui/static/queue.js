// Requests to the server (labeling/ui/live/channel.py), and the one queue in which actions, uploads and downloads wait.
//
// A request goes out after whatever was typed or chosen before it. It leaves the queue only when it has been answered,
// so a server that has gone gets it when it is back, and knows by its ticket if it has had it already.

import { runs } from "./runs.js";
import { typing } from "./typing.js";
import { secret, tabId } from "./window.js";

export const RETRY_MS = 500;
const NO_SERVER = [404, 502, 503, 504]; // A restarted server does not know the tab yet, or a proxy answers in its place.
const INPUT_LOST = "What you last entered in the toolbar or a panel did not reach the server. Enter it again.";

export const pause = (milliseconds) => new Promise((later) => setTimeout(later, milliseconds));

export class NoAnswer extends Error {}

// The response, if it is a success. Any other error than NoAnswer has a message for the user.
export async function post(verb, body) {
  const request = { method: "POST", body, headers: { "X-Tab": tabId() } };
  const response = await fetch(new URL(`channel/${verb}`, document.baseURI), request).catch(() => null);
  if (!response || NO_SERVER.includes(response.status)) throw Object.assign(new NoAnswer(), { isListening: response?.status === 404 });
  if (response.ok) return response;
  const { failure } = await response.json().catch(() => ({}));
  throw new Error(failure ?? `The server refused that (${response.status} ${response.statusText}).`);
}

export async function ask(verb, message) {
  const response = await post(verb, JSON.stringify(message));
  return response.json().catch(() => Promise.reject(new NoAnswer()));
}

export class Queue {
  requests = [];
  isBroken = false;
  outages = 0;
  failure = ""; // why the last change was refused or lost

  // `onChange` gets the snapshot that answered a request, if there is one.
  constructor(onChange) {
    this.onChange = onChange;
  }

  // Resolves with the result of `send(ticket)`, or with nothing if the request is refused or replaced.
  // Only the next step of the same `gesture` replaces it. An urgent one does not depend on what was typed or chosen.
  add({ send, gesture, isChange, isUrgent }) {
    if (!isUrgent) typing.commit();
    const { requests } = this;
    return new Promise((resolve) => {
      if (gesture && requests.length > 1 && requests.at(-1).gesture === gesture) requests.pop().resolve();
      if (isChange && !this.isBroken) this.failure = "";
      requests.push({ send, gesture, isChange, isUrgent, resolve, ticket: secret() });
      if (requests.length === 1) this.drain();
      this.onChange();
    });
  }

  async drain() {
    while (this.requests.length) {
      const answer = await this.deliver(this.requests[0]);
      this.requests.shift().resolve(answer);
      // This follows what the request's sender does next, so that the page does not seem idle in between.
      queueMicrotask(() => this.onChange(answer));
    }
  }

  async deliver({ send, ticket, isUrgent }) {
    if (!isUrgent && runs.areWidgetsAhead) await runs.ask("snapshot");
    for (;;) {
      try {
        const answer = await send(ticket);
        this.isBroken = false;
        return answer;
      } catch (error) {
        if (!(error instanceof NoAnswer)) return void (this.failure = error.message);
        this.noteOutage();
        await pause(RETRY_MS);
      }
    }
  }

  noteOutage() {
    this.outages++;
    this.isBroken = true;
    if (runs.takeUnsentInput()) this.failure = INPUT_LOST;
    this.onChange();
  }
}
