// Which parts of a request the form shows. The rest is edited as JSON.
/** @import { Look } from "./field.js" */
import { readParameters, readValue, writeParameters, writeValue } from "./notation.js";

/**
 * @typedef {object} Binding
 * @property {string} path A field of the request, or of one of its objects.
 * @property {string[]} [types] The types of that object that have the field; all, if left out.
 * @property {boolean} [opensRow] Whether it begins a row even where the one before has room.
 * @property {(text: string) => unknown} [read]
 * @property {(value: unknown) => string} [write]
 */

/** @typedef {Look & Binding} Entry */

const asText = { read: (/** @type {string} */ text) => text };
const domains = { "": "All of space", box: "Box", ball: "Ball", simplex: "Simplex", polytope: "Polytope", oracle: "Oracle" };
const methods = { "": "Automatic", cuttingPlane: "Cutting plane", ellipsoid: "Ellipsoid" };
const maps = { expression: "Expression", callback: "Callback", umbridge: "UM-Bridge", client: "Client" };
const tasks = { "": "One fixed point", allFixedPoints: "All in a box", expectedFixedPoint: "An expected one" };
const preferences = { "": "Iteration's limit", nearest: "The nearest" };

/**
 * For a list whose first choice leaves the field out.
 * @param {string} fallback What the service then takes.
 */
const withDefault = fallback => ({ write: (/** @type {unknown} */ value) => (value === fallback ? "" : writeValue(value)) });

/** @type {Entry[]} */
const entries = [
  { path: "name", label: "Name", placeholder: "optional", span: 3, ...asText },
  { path: "map.type", label: "Map", choices: maps, span: 3 },
  { path: "map.expression", types: ["expression"], label: "f(x), as in NumPy", placeholder: "cos(x)", code: true, ...asText },
  {
    path: "map.parameters", types: ["expression"], label: "Parameters", placeholder: "b = [0.3, -0.1]", code: true,
    read: readParameters, write: writeParameters,
  },
  { path: "map.url", types: ["callback", "umbridge"], label: "URL of the map", placeholder: "http://127.0.0.1:8000/f", ...asText },
  { path: "map.model", types: ["umbridge"], label: "Model", placeholder: "the only one", ...asText },
  { path: "start", label: "Start", placeholder: "[1, 1], or [[1, 0], [0, 1]] for a matrix", code: true },
  { path: "task", label: "Find", choices: tasks, span: 3, ...withDefault("fixedPoint") },
  { path: "prefer", label: "Of several, prefer", choices: preferences, span: 3, ...withDefault("iteration") },
  { path: "domain.type", label: "Domain", choices: domains, span: 3 },
  { path: "domain.dimension", types: ["box", "simplex", "oracle"], label: "Dimension", span: 3 },
  { path: "domain.lower", types: ["box"], label: "Lower bound", placeholder: "open", span: 3 },
  { path: "domain.upper", types: ["box"], label: "Upper bound", placeholder: "open", span: 3 },
  { path: "domain.radius", types: ["ball", "oracle"], label: "Radius", span: 3 },
  { path: "domain.center", types: ["ball"], label: "Centre", placeholder: "[0, 0]" },
  { path: "domain.a", types: ["polytope"], label: "Rows a of a·x ≤ b", placeholder: "[[1, 1], [-1, 0], [0, -1]]", code: true },
  { path: "domain.b", types: ["polytope"], label: "Right-hand sides b", placeholder: "[1, 0, 0]" },
  { path: "domain.url", types: ["oracle"], label: "URL of the oracle", ...asText },
  { path: "tolerance", label: "Tolerance", placeholder: "1e-10", span: 3, opensRow: true },
  { path: "relativeTolerance", label: "Relative tolerance", placeholder: "none", span: 3 },
  { path: "norm.p", label: "Norm p", placeholder: "auto", span: 3 },
  { path: "norm.factor", label: "Contraction factor", placeholder: "1", span: 3 },
  { path: "method", label: "Method", choices: methods, span: 3, ...withDefault("auto") },
];

export const layout = entries.map(entry => ({ read: readValue, write: writeValue, ...entry }));
