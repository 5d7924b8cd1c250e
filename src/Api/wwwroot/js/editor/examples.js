import { getText } from "../api.js";
import { readJson } from "./notation.js";

/** @typedef {{id: string, summary: string, description: string, value: object}} Example */

/**
 * The examples that Swagger UI offers for a new job.
 * @returns {Promise<Example[]>}
 */
export async function loadExamples() {
  const { paths } = readJson(await getText("openapi/v1.json"));
  const { examples } = paths["/v1/jobs"].post.requestBody.content["application/json"];
  return Object.entries(examples).map(([id, example]) => ({ id, ...example }));
}
