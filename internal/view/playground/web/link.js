// A link's fragment is "v1." and then the program as JSON, deflated, in base64url. People keep links, so every version must stay readable.
import { TooLarge, isTooLarge, mostBytes, programOf } from "./program.js";

const version = 1;

export async function fragmentOf(program) {
  const packed = new Blob([JSON.stringify(program)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""));
  return `#v${version}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export async function programIn(fragment) {
  // What follows the data is taken for the end of a sentence, which some programs put into the link.
  const [, written, data] = fragment.match(/^#v(\d{1,9})\.([\w-]*)/) ?? [];
  if (written === undefined) throw new Error("This link holds no program.");
  if (Number(written) !== version) throw new Error(`This link has the form of version ${written}, and this playground reads version ${version}. Use a newer one.`);
  let program;
  try {
    const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), character => character.charCodeAt(0));
    const mostEscaped = 6; // JSON's \u0000
    program = programOf(JSON.parse(await unpack(bytes, mostEscaped * mostBytes + 10_000)));
  } catch (error) {
    throw error instanceof TooLarge ? error : new Error("This link is damaged. Perhaps its end was cut off.");
  }
  if (isTooLarge(program.source)) throw new TooLarge();
  return program;
}

// A short link can unpack to gigabytes, so it is fed in small pieces, and not to its end if it grows too much.
async function unpack(bytes, most) {
  const piece = 1024;
  let fed = 0, text = "";
  const pieces = new ReadableStream({
    pull: stream => fed < bytes.length ? stream.enqueue(bytes.subarray(fed, fed += piece)) : stream.close(),
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).pipeThrough(new TextDecoderStream()).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    text += next.value;
    if (text.length > most) {
      await reader.cancel();
      throw new TooLarge();
    }
  }
  return text;
}
