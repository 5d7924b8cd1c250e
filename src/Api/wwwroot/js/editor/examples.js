import { get } from "../api.js";

/** @typedef {{id: string, summary: string, description: string, value: object}} Example */

/**
 * The examples that Swagger UI offers for a new job.
 * @returns {Promise<Example[]>}
 */
export async function loadExamples() {
  const { paths } = await get("openapi/v1.json");
  const { examples } = paths["/v1/jobs"].post.requestBody.content["application/json"];
  return Object.entries(examples).map(([id, example]) => ({ id, ...example }));
}
