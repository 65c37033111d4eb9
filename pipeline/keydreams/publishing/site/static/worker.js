// DuckDB, in a thread that the page can end. The first message opens the database, and each later
// one is a query. Every message gets any number of {read}, and then an {answer} or an {error}.
"use strict";

const TRIES = 3;
let connection;
let hostFault; // DuckDB does not pass on what a read throws.

function readRange({ url, size }, start, end) {
  for (let tries = 1; ; tries++) {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.responseType = "arraybuffer";
    request.setRequestHeader("Range", `bytes=${start}-${end - 1}`);
    try {
      request.send();
      const stated = request.getResponseHeader("Content-Range");
      if (stated === `bytes ${start}-${end - 1}/${size}` && request.response.byteLength === end - start) {
        postMessage({ read: end - start });
        return request.response;
      }
    } catch {
      // The connection failed, which leaves the status 0.
    }
    if (tries === TRIES) {
      const cause = request.status ? `HTTP ${request.status}` : "no connection";
      hostFault = `The host did not send a part of the database (${cause}). Try again, or reload the page.`;
      throw new Error(hostFault);
    }
  }
}

// The engine reads a local file by its `size` and `slice`. Passing for one, the database is read in
// just the blocks that are needed, and nothing rests on the length that a host reports.
function remoteFile(parts) {
  return {
    size: parts.reduce((sum, part) => sum + part.size, 0),
    slice(start, end) {
      const pieces = [];
      for (const part of parts) {
        if (start < part.size && end > 0) pieces.push(readRange(part, Math.max(start, 0), Math.min(end, part.size)));
        start -= part.size;
        end -= part.size;
      }
      return new Blob(pieces);
    },
  };
}

async function openDatabase({ scripts, wasm, whole, parts }) {
  importScripts(`${scripts}arrow.js`);
  Object.assign(self, { module: {}, require: () => self.Arrow }); // The engine is a CommonJS module.
  importScripts(`${scripts}duckdb.js`);
  const duckdb = self.module.exports;
  const bundle = { mainModule: URL.createObjectURL(wasm) };
  const engine = await duckdb.createDuckDB({ eh: bundle }, new duckdb.VoidLogger(), duckdb.BROWSER_RUNTIME);
  await engine.instantiate();
  const path = "keydreams.duckdb";
  engine.registerFileHandle(path, whole ?? remoteFile(parts), duckdb.DuckDBDataProtocol.BROWSER_FILEREADER, true);
  engine.open({ path, accessMode: duckdb.DuckDBAccessMode.READ_ONLY, useDirectIO: true });
  connection = engine.connect();
  connection.query(`SET autoinstall_known_extensions = false; SET autoload_known_extensions = false;
    SET enable_external_access = false; SET lock_configuration = true`);
}

// DuckDB itself writes each value as text, so that no integer passes through a float. `query` takes
// one SELECT and nothing else, so a link cannot change what a later query means.
function asText(sql, ending = "") {
  const table = connection.query(`SELECT COLUMNS(*)::VARCHAR FROM query('${sql.replaceAll("'", "''")}') ${ending}`);
  const names = table.schema.fields.map((field) => field.name);
  const rowsOf = (batch) => {
    const columns = names.map((_, at) => [...batch.getChildAt(at)]);
    return columns[0].map((_, row) => columns.map((column) => column[row]));
  };
  return { names, batches: table.batches, rowsOf };
}

// An apostrophe keeps a spreadsheet from running text as a formula.
function csvCell(value) {
  const text = /^(?!-[\d.]+(e[+-]\d+)?$)[=+\-@\t\r]/.test(value) ? `'${value}` : (value ?? "");
  return value === "" || /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csv({ names, batches, rowsOf }) {
  const lines = (rows) => rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
  return new Blob([lines([names]), ...batches.map((batch) => lines(rowsOf(batch)))], { type: "text/csv" });
}

// A result that is whole comes with its CSV: a second run might give other rows, if they are random.
function firstRows(sql, limit) {
  const result = asText(sql, `LIMIT ${limit}`);
  const rows = result.batches.flatMap(result.rowsOf);
  return { names: result.names, rows, csv: rows.length < limit && csv(result) };
}

// The engine awaits its own start for ever if that fails.
self.onunhandledrejection = ({ reason }) => postMessage({ error: `The engine failed: ${reason}`, isFatal: true });

self.onmessage = async ({ data }) => {
  try {
    if (!connection) postMessage({ answer: await openDatabase(data) });
    else postMessage({ answer: data.limit ? firstRows(data.sql, data.limit) : csv(asText(data.sql)) });
  } catch (error) {
    // Past the first paragraph is our wrapping of the query, or advice that cannot be followed here.
    const line = String(error.message ?? error).split("\n\n")[0].replace(/^Invalid Input Error: /, "");
    const isFatal = Boolean(hostFault) || error.name !== "Error" || /^(FATAL|INTERNAL|Out of Memory)/.test(line);
    postMessage({ error: hostFault ?? line, isFatal });
  }
};
