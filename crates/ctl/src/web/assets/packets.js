// Reads what packet.rs writes: two 32-bit lengths, some JSON, and perhaps a PNG.

const LENGTHS = 8;

/**
 * @template Head
 * @param {Response} response
 * @returns {AsyncGenerator<{ head: Head, png: Blob }>}
 */
export async function* packetsOf(response) {
  const reader = response.body?.getReader();
  let held = new Uint8Array();
  for (let read = await reader?.read(); read?.value; read = await reader?.read()) {
    const joined = new Uint8Array(held.length + read.value.length);
    joined.set(held);
    joined.set(read.value, held.length);
    held = joined;
    while (held.length >= LENGTHS) {
      const lengths = new DataView(held.buffer, held.byteOffset);
      const middle = LENGTHS + lengths.getUint32(0);
      const end = middle + lengths.getUint32(4);
      if (held.length < end) break;
      const head = JSON.parse(new TextDecoder().decode(held.subarray(LENGTHS, middle)));
      yield { head, png: new Blob([held.subarray(middle, end)], { type: "image/png" }) };
      held = held.subarray(end);
    }
  }
}
