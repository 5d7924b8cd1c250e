// Which two coordinates a plot shows.
import { fill, html } from "../dom.js";
import { coordinate } from "../format.js";

/**
 * The coordinates by falling score.
 * @param {number[]} scores
 */
export function rankCoordinates(scores) {
  return scores.map((_, index) => index).sort((a, b) => scores[b] - scores[a]);
}

/**
 * A plot of the two leading coordinates, or of the only one. With more than two, the user can choose others.
 * @param {number[]} ranked
 * @param {(axes: number[]) => Element} draw
 */
export function projected(ranked, draw) {
  const axes = ranked.slice(0, 2).sort((a, b) => a - b);
  const holder = html("div", {}, draw(axes));
  return html("figure", {}, holder, ranked.length > 2 && axisPicker(ranked.length, axes, chosen => fill(holder, draw(chosen))));
}

/**
 * @param {number} dimension
 * @param {number[]} initial
 * @param {(axes: number[]) => void} onChange
 */
export function axisPicker(dimension, initial, onChange) {
  let axes = initial;
  const lists = ["Horizontal axis", "Vertical axis"].map((label, side) =>
    html("select", { "aria-label": label, change: () => choose(side) },
      ...Array.from({ length: dimension }, (_, index) => html("option", { selected: index === initial[side] }, coordinate(index)))));

  /** @param {number} side */
  function choose(side) {
    if (lists[0].selectedIndex === lists[1].selectedIndex) {
      lists[1 - side].selectedIndex = axes[side];
    }
    axes = lists.map(list => list.selectedIndex);
    onChange(axes);
  }

  return html("div", { class: "axes" }, lists[1], "against", lists[0]);
}
