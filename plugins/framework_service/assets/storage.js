// Keeps state in the browser across a reload. A browser may refuse to store it, and the page works regardless.

const PREFIX = "floor-plans.1.";

export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key));
  } catch {
    return null;
  }
}

export function remember(key, value) {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    // Storage is full or switched off.
  }
}
