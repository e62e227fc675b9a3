// Points are [x, y], and a ring is a list of points.

export const edges = (ring) => ring.map((point, index) => [point, ring[(index + 1) % ring.length]]);

export const distance = ([x0, y0], [x1, y1]) => Math.hypot(x1 - x0, y1 - y0);

export const area = (ring) =>
  Math.abs(edges(ring).reduce((sum, [[x0, y0], [x1, y1]]) => sum + x0 * y1 - x1 * y0, 0)) / 2;

/** [left, bottom, right, top] */
export function bounds(ring) {
  const xs = ring.map(([x]) => x);
  const ys = ring.map(([, y]) => y);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

export function nearestOn(ring, point) {
  const nearest = edges(ring).map(([[x0, y0], [x1, y1]]) => {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const along = ((point[0] - x0) * dx + (point[1] - y0) * dy) / (dx * dx + dy * dy) || 0;
    const share = Math.min(1, Math.max(0, along));
    return [x0 + share * dx, y0 + share * dy];
  });
  return nearest.sort((a, b) => distance(a, point) - distance(b, point))[0];
}

/** Maps a plan's points, with y upwards, to the pixels of a picture, and back. */
export function viewport([left, bottom, right, top], width, height, margin) {
  const scale = Math.min(
    (width - 2 * margin) / (right - left || 1), (height - 2 * margin) / (top - bottom || 1));
  const [x0, y0] = [(left + right) / 2, (bottom + top) / 2];
  const toPixels = ([x, y]) => [width / 2 + (x - x0) * scale, height / 2 - (y - y0) * scale];
  return {
    scale,
    toPixels,
    toPlan: ([x, y]) => [x0 + (x - width / 2) / scale, y0 - (y - height / 2) / scale],
    path: (ring, isClosed = true) => `M${ring.map(toPixels).join(" ")}${isClosed ? "Z" : ""}`,
  };
}
