// Between the values of a request and the text in which people read and write them.

/** @typedef {Record<string, any>} Fields */

const lineWidth = 44;
const numeral = /(?<![\w.])[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?![\w.])/gi;
/** @type {Record<string, string>} */
const pythonWords = { None: "null", True: "true", False: "false" };

/** A whole number that is written as a real one, such as 1.0. As in NumPy, a parameter of those is no array of integers. */
class Real {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }
}

/**
 * JSON.parse for text that is to be written again by writeJson.
 * @param {string} text
 */
export function readJson(text) {
  /** @type {(name: string, value: unknown, context?: {source?: string}) => unknown} */
  const keepReal = (_, value, { source = "" } = {}) => (Number.isInteger(value) && /[.e]/i.test(source) ? new Real(source) : value);
  return JSON.parse(text, keepReal);
}

/**
 * @param {unknown} value
 * @returns {value is Fields}
 */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Real);
}

/**
 * JSON with a vector, or anything short, on one line.
 * @param {unknown} value
 * @param {string} [indent]
 * @returns {string}
 */
export function writeJson(value, indent = "") {
  if (value instanceof Real) {
    return value.text;
  }
  if (typeof value !== "object" || value === null) {
    // JSON.stringify would turn 1e999 into null, which the service reads as a field left out.
    return JSON.stringify(typeof value === "number" && !Number.isFinite(value) ? String(value) : value);
  }
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const items = Object.entries(value).map(([name, item]) => (open === "{" ? `${JSON.stringify(name)}: ` : "") + writeJson(item, inner));
  const line = open + items.join(", ") + close;
  const isVector = Array.isArray(value) && value.every(item => !Array.isArray(item) && !isObject(item));
  return isVector || line.length <= lineWidth ? line : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

/**
 * The request, if the text is a plain JSON object. The service reads more than that, such as comments.
 * @param {string} text
 */
export function readRequest(text) {
  try {
    const request = readJson(text);
    return isObject(request) ? request : null;
  } catch {
    return null;
  }
}

/** @param {unknown} value */
export function writeValue(value) {
  if (typeof value === "number") {
    return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
  }
  return typeof value === "string" ? value : writeJson(value);
}

/**
 * A number or an array, as JSON or NumPy writes it. Other text is passed on as it is, for the service to judge.
 * @param {string} text
 * @returns {unknown}
 */
export function readValue(text) {
  const plain = text.trim()
    .replace(/^(?:np\.)?array\((.*)\)$/s, "$1")
    .replaceAll("\u2212", "-")
    .replace(/,\s*]/g, "]")
    .replace(numeral, respell)
    .replace(/(?<=[[,]\s*)([-+]?)(?:np\.)?inf(?:inity)?(?=\s*[,\]])/gi, '"$1inf"')
    .replace(/\b(?:None|True|False)\b/g, word => pythonWords[word]);
  try {
    return readJson(plain) ?? text.trim();
  } catch {
    return text.trim().replace(/^([-+]?)np\.inf$/, "$1inf");
  }
}

/**
 * A numeral as JSON has it, and still real if it was.
 * @param {string} digits
 */
function respell(digits) {
  const text = String(Number(digits));
  return /[.e]/i.test(digits) && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** @param {unknown} parameters */
export function writeParameters(parameters) {
  return isObject(parameters)
    ? Object.entries(parameters).map(([name, value]) => `${name} = ${writeValue(value)}`).join("\n")
    : writeValue(parameters);
}

/**
 * Reads statements "name = value", each of which may run over several lines.
 * @param {string} text
 * @throws {SyntaxError} If the text would not be kept whole.
 */
export function readParameters(text) {
  const [before, ...parts] = text.replace(/#.*/g, "").split(/(?:^|;)[ \t]*([^\s=;]+)[ \t]*=/m);
  if (before.trim()) {
    throw new SyntaxError("Write each parameter as name = value, such as b = [0.3, -0.1].");
  }
  const parameters = new Map();
  for (let index = 0; index < parts.length; index += 2) {
    if (parameters.has(parts[index])) {
      throw new SyntaxError(`${parts[index]} is given twice.`);
    }
    parameters.set(parts[index], readValue(parts[index + 1].replace(/;\s*$/, "")));
  }
  return Object.fromEntries(parameters);
}
