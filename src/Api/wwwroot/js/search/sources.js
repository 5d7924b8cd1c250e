// What chose each point. The style sheet gives each a colour, as the class source-NAME.

/** @type {Record<string, string>} */
export const labels = {
  start: "start",
  iteration: "plain step",
  anderson: "Anderson",
  newton: "Newton",
  jacobian: "Jacobian probe",
  restart: "restart",
  cuttingPlane: "cutting plane",
  ellipsoid: "ellipsoid",
  fallback: "fallback cut",
  retreat: "retreat",
  subdivision: "centre of a box",
};

/** @param {string} source */
export function sourceLabel(source) {
  return labels[source] ?? source;
}

/** @param {string} source */
export function sourceClass(source) {
  return `source source-${source}`;
}
