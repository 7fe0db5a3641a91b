// Writes the built-in outlines into dist/, in the form that the service keeps a user's in.
import { readFile, writeFile } from "node:fs/promises";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";

export const atlasPackages = ["node_modules/us-atlas", "node_modules/world-atlas"];

const read = async (path: string) => JSON.parse(await readFile(`node_modules/${path}`, "utf8"));

/** A ring that crosses the date line goes on past 180, so that it is not drawn across the world. */
function unwrapped(ring: number[][]): number[][] {
  const jumps = ring.some(([x = 0], index) => Math.abs(x - (ring[index - 1]?.[0] ?? x)) > 180);
  return jumps ? ring.map(([x = 0, y = 0]) => [x < 0 ? x + 360 : x, y]) : ring;
}

async function write(source: string, name: string, codeOf: (id: string) => string | undefined): Promise<void> {
  const atlas: Topology<Record<string, GeometryCollection>> = await read(source);
  const isInDegrees = !source.includes("albers");
  const digits = name === "countries" ? 2 : isInDegrees ? 3 : 1;
  const flat = (ring: number[][]) => (isInDegrees ? unwrapped(ring) : ring).flat().map((value) => Number(value.toFixed(digits)));
  const outlines = feature(atlas, atlas.objects[name] as GeometryCollection).features.flatMap(({ id, geometry }) => {
    const code = codeOf(String(id));
    const parts = geometry?.type === "MultiPolygon" ? geometry.coordinates : [];
    const polygons = geometry?.type === "Polygon" ? [geometry.coordinates] : parts;
    return code && polygons.length > 0 ? [{ labels: [code], polygons: polygons.map((rings) => rings.map(flat)) }] : [];
  });
  await writeFile(`dist/${name}${isInDegrees && name !== "countries" ? "-degrees" : ""}.json`, JSON.stringify(outlines));
}

export async function writeAtlas(): Promise<void> {
  const isoCodes: [letters: string, longer: string, digits: string][] = await read("i18n-iso-countries/codes.json");
  await write("us-atlas/states-albers-10m.json", "states", (fips) => fips);
  await write("us-atlas/counties-albers-10m.json", "counties", (fips) => fips);
  await write("us-atlas/states-10m.json", "states", (fips) => fips);
  await write("us-atlas/counties-10m.json", "counties", (fips) => fips);
  await write("world-atlas/countries-50m.json", "countries", (id) => isoCodes.find((codes) => codes[2] === id)?.[0]);
}
