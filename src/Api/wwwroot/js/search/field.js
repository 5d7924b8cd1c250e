/** @import { Box, JobRequest, Vector } from "../types.js" */
/** @import { Domain } from "./domain.js" */
import { hasStatus, pause, post } from "../api.js";
import { writeJson } from "../editor/notation.js";
import { widthOf } from "./viewport.js";

/** @typedef {{point: Vector, image: Vector}} Sample */

const gridSize = 9;
const lanes = 3;
const mostViews = 64;
const restBeforeAsking = 150;
const timePerView = 10_000;

/**
 * Whether f can be drawn without calling the user's servers, and without the files that only the job has.
 * @param {JobRequest} request
 */
export function canSample({ map, domain }) {
  return map.type === "expression" && domain.type !== "oracle" && !Object.values(map.parameters ?? {}).some(value => value.upload);
}

/**
 * @param {any} start Nested arrays, or the note that stands for a file.
 * @returns {number[] | null}
 */
function shapeOf(start) {
  return Array.isArray(start) ? [start.length, ...(shapeOf(start[0]) ?? [])] : (start?.shape?.length > 0 ? start.shape : null);
}

/** f on a small grid over a view, from the service. A view is asked for once, and only when the user has stopped at it. */
export class MapField {
  /** @type {Map<string, Sample[]>} */
  #known = new Map();
  #asking = { key: "", stop: new AbortController() };
  #request;
  #walls;
  #onReady;
  #signal;

  /**
   * @param {JobRequest} request One that {@link canSample}.
   * @param {Domain} domain
   * @param {() => void} onReady
   * @param {AbortSignal} signal
   */
  constructor(request, domain, onReady, signal) {
    this.#request = { map: request.map, domain: request.domain, shape: request.shape ?? shapeOf(request.start) };
    this.#walls = domain.constraints();
    this.#onReady = onReady;
    this.#signal = signal;
  }

  /**
   * The samples for a view, on the slice through its middle. If they are not at hand, there are none until onReady is called.
   * @param {Box} view
   * @param {number[]} axes
   */
  samples(view, axes) {
    const key = JSON.stringify([view, axes]);
    if (key !== this.#asking.key) {
      this.#asking.stop.abort();
      this.#asking = { key, stop: new AbortController() };
      if (!this.#known.has(key)) {
        // The figure stands without its arrows, and the view is asked for again when the user comes back to it.
        this.#fetch(key, this.#grid(view, axes), AbortSignal.any([this.#signal, this.#asking.stop.signal])).catch(() => {});
      }
    }
    return this.#known.get(key) ?? [];
  }

  /**
   * @param {Box} view
   * @param {number[]} axes
   */
  #grid(view, axes) {
    const points = Array.from({ length: gridSize ** 2 }, (_, index) => view.lower.map((low, axis) => {
      if (axes.length === 1) {
        return low + (widthOf(view, axis) * (index + 0.5)) / gridSize ** 2;
      }
      const place = [index % gridSize, Math.floor(index / gridSize)][axes.indexOf(axis)] ?? (gridSize - 1) / 2;
      return low + (widthOf(view, axis) * (place + 0.5)) / gridSize;
    }));
    if (this.#request.domain.type === "simplex" && view.lower.length === 3) {
      points.forEach(point => (point[3 - axes[0] - axes[1]] = 1 - point[axes[0]] - point[axes[1]]));
    }
    return points.filter(point => this.#walls.every(wall => wall(point, [0, 0, 0]) >= 0));
  }

  /**
   * @param {string} key
   * @param {Vector[]} points
   * @param {AbortSignal} signal
   */
  async #fetch(key, points, signal) {
    await pause(restBeforeAsking, signal);
    const deadline = performance.now() + timePerView;
    /** @type {Sample[]} */
    const samples = [];
    await Promise.all(Array.from({ length: lanes }, async () => {
      for (let point = points.pop(); point && performance.now() < deadline; point = points.pop()) {
        try {
          samples.push({ point, image: (await post("v1/evaluate", writeJson({ ...this.#request, x: point }), signal)).fx });
        } catch (error) {
          // f has no value there, or the point is a hair outside the domain.
          if (!hasStatus(error, 422) && !hasStatus(error, 400)) {
            throw error;
          }
        }
      }
    }));
    this.#known = new Map([...this.#known, /** @type {const} */ ([key, samples])].slice(-mostViews));
    this.#onReady();
  }
}

/**
 * Arrows along f(x) − x that fit the grid. Their lengths go by the square root, so that short ones still show a direction.
 * @param {Sample[]} samples
 * @param {Box} view
 * @param {number[]} axes
 */
export function fieldArrows(samples, view, axes) {
  const lengths = samples.map(({ point, image }) => Math.hypot(...axes.map(axis => (image[axis] - point[axis]) / widthOf(view, axis))));
  const longest = Math.max(...lengths);
  return samples.map(({ point, image }, index) => {
    const stretch = lengths[index] > 0 ? 0.33 / gridSize / Math.sqrt(lengths[index]) / Math.sqrt(longest) : 0;
    const [from, to] = [-stretch, stretch].map(share => axes.map(axis => point[axis] + share * (image[axis] - point[axis])));
    return { from, to };
  });
}
