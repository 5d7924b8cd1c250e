/**
 * A command for a POSIX shell that posts the request. The body is a quoted here-document, in which the shell changes nothing and
 * which has no limit of length. The key is left to a variable, because commands get pasted into chats and scripts.
 * @param {string} url
 * @param {string} body
 * @param {boolean} needsKey
 */
export function curlCommand(url, body, needsKey) {
  const lines = body.split("\n");
  let end = "JSON";
  while (lines.includes(end)) {
    end += "_";
  }
  return [
    `curl -sS --globoff '${url.replaceAll("'", "'\\''")}' \\`,
    ...(needsKey ? ['  -H "Authorization: Bearer $LPSERVICE_KEY" \\'] : []),
    "  -H 'Content-Type: application/json' -H 'Prefer: wait=30' \\",
    `  --data-binary @- <<'${end}'`,
    body,
    end,
    "",
  ].join("\n");
}
