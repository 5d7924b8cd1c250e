/** @import { Upload } from "./uploads.js" */
import { partOf } from "./uploads.js";

/**
 * A command for a POSIX shell that posts the request. The body is a quoted here-document, in which the shell changes nothing and
 * which has no limit of length. The key is left to a variable, because commands get pasted into chats and scripts.
 * @param {string} url
 * @param {string} body
 * @param {Upload[]} uploads A browser does not tell a file's folder, so they are named as if they were in the shell's.
 * @param {boolean} needsKey
 */
export function curlCommand(url, body, uploads, needsKey) {
  const lines = body.split("\n");
  let end = "JSON";
  while (lines.includes(end)) {
    end += "_";
  }
  return [
    `curl -sS --globoff ${quoted(url)} \\`,
    ...(needsKey ? ['  -H "Authorization: Bearer $LPSERVICE_KEY" \\'] : []),
    `  ${uploads.length > 0 ? "" : "-H 'Content-Type: application/json' "}-H 'Prefer: wait=30' \\`,
    ...uploads.map(upload => `  -F ${quoted(`${partOf(upload)}=@${fileName(upload.file)}`)} \\`),
    `  ${uploads.length > 0 ? "-F request=@-" : "--data-binary @-"} <<'${end}'`,
    body,
    end,
    "",
  ].join("\n");
}

/** @param {string} word */
function quoted(word) {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * To curl, a comma or a semicolon ends a name that is not in quotes, and a lone dash is its input.
 * @param {File} file
 */
function fileName({ name }) {
  return /^\w[\w.-]*$/.test(name) ? name : `"./${name.replace(/["\\]/g, "\\$&")}"`;
}
