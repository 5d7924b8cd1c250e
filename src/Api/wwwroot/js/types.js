// The shapes that the service sends, as far as the page reads them. /openapi/v1.json describes each field.

/** @typedef {number[]} Vector */
/** @typedef {number | string | (number | string)[]} Side "inf" and "-inf" leave it open. */
/** @typedef {{upload: string, shape: number[]}} UploadNote */

/**
 * @typedef {{type: "box", lower?: Side, upper?: Side, dimension?: number}
 *   | {type: "ball", center: Vector, radius: number}
 *   | {type: "simplex", dimension: number}
 *   | {type: "polytope", a: Vector[], b: Vector}
 *   | {type: "oracle", dimension: number, radius: number}} DomainRequest
 */

/** @typedef {{p?: number | string, weights?: Vector | string, matrix?: Vector[] | string, factor?: number}} NormRequest */

/**
 * @typedef {object} JobRequest
 * @property {{type: "expression" | "callback" | "umbridge" | "client", parameters?: Record<string, any>}} map
 * @property {DomainRequest} domain
 * @property {unknown[] | UploadNote} [start]
 * @property {number[]} [shape]
 * @property {NormRequest} [norm]
 * @property {number} [tolerance]
 * @property {number} [relativeTolerance]
 * @property {number} [distanceTolerance]
 * @property {"fixedPoint" | "expectedFixedPoint" | "allFixedPoints"} [task]
 */

/** @typedef {"queued" | "running" | "succeeded" | "failed" | "cancelled"} Status */
/** @typedef {{evaluations: number, residual: number | null, fraction: number}} Progress */
/** @typedef {{x: Vector, y: Vector, fx: Vector, fy: Vector, ratio: number}} ContractionViolation */
/** @typedef {{x: Vector, fx: Vector}} FeasibilityViolation */
/** @typedef {Box & {unique: boolean}} Enclosure */
/** @typedef {{kind: "attracting" | "repelling" | "neutral" | "oscillating", rate: number}} Stability */
/** @typedef {{point: Vector, enclosure: Enclosure, stability: Stability | null}} ProvedPoint */
/** @typedef {"contractionViolation" | "feasibilityViolation"} Violation */

/**
 * @typedef {object} Result
 * @property {"fixedPoint" | "expectedFixedPoint" | "allFixedPoints" | Violation | "inconclusive"} outcome
 * @property {string | null} stopReason
 * @property {string} summary
 * @property {Vector | null} point
 * @property {number | null} residual
 * @property {number} evaluations
 * @property {number} jacobians
 * @property {Enclosure | null} enclosure
 * @property {ProvedPoint[] | null} fixedPoints
 * @property {Box[] | null} undecided
 * @property {Stability | null} stability
 * @property {number | null} noise
 * @property {number | null} distanceBound
 * @property {number | null} potentialBound
 * @property {string[]} warnings
 * @property {{contractionViolation: ContractionViolation | null, feasibilityViolation: FeasibilityViolation | null}} certificates
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {string | null} name
 * @property {Status} status
 * @property {number[]} shape
 * @property {string} createdAt
 * @property {string | null} startedAt
 * @property {string | null} endedAt
 * @property {Progress} progress
 * @property {{evaluation: number, x: Vector} | null} question
 * @property {string | null} lastFailure
 * @property {{answer?: string}} links
 * @property {Result | null} result
 * @property {string | null} error
 */

/** @typedef {{evaluation: number, source: string, residual: number | null, point: Vector, image: (number | null)[]}} TraceRow */
/** @typedef {{rows: TraceRow[], thinned: boolean}} Trace */
/** @typedef {{support: {point: Vector, image: Vector, weight: number}[], mean: Vector, gap: number | null}} Distribution */

/**
 * @typedef {object} Problem
 * @property {string} [title]
 * @property {string} [detail]
 * @property {Record<string, string[]>} [errors]
 * @property {Record<string, {line: number, column: number, reason: string, hint: string | null}>} [expressionErrors]
 */

/** @typedef {{lower: Vector, upper: Vector}} Box */
/** @typedef {[number, number]} Pair */

export {};
