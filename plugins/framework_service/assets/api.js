// Calls to the service.

import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";

/** An error reply from the service. With status 0, the service could not be reached. */
export class ServiceError extends Error {
  constructor(status, { detail, cause = detail, path = [] }) {
    super(detail, { cause });
    this.status = status;
    this.path = path;
  }
}

let token = recall("token");
let asking = null;

export async function call(path, options = {}) {
  const sent = token;
  const headers = sent ? { Authorization: `Bearer ${sent}` } : {};
  const reply = await fetch(path, { ...options, headers }).catch(() => {
    throw new ServiceError(0, { detail: "The service cannot be reached. Is it still running?" });
  });
  if (reply.ok) return reply;
  if (reply.status === 401) {
    if (token === sent) await (asking ??= askForToken().finally(() => { asking = null; }));
    return call(path, options);
  }
  const unexplained = { detail: `The service replied with status ${reply.status}.` };
  throw new ServiceError(reply.status, await reply.json().catch(() => unexplained));
}

export const json = async (path, options) => (await call(path, options)).json();

export const text = async (path) => (await call(path)).text();

async function askForToken() {
  const dialog = byId("token");
  if (token) byId("token-hint").textContent = "That token was not accepted. Try again.";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  token = dialog.querySelector("input").value.replace(/[^!-~]/g, "");
  remember("token", token);
}
