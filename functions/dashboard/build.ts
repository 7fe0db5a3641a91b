// Bundles the page into dist/, with the licences of the packages that end up in it.
import { readdir, readFile, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { atlasPackages, writeAtlas } from "./atlas";

await rm("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/index.html", "src/icon.svg", "src/style.css", "src/main.tsx"],
  loader: { ".html": "copy", ".svg": "copy" },
  outdir: "dist",
  format: "esm",
  target: "es2022",
  bundle: true,
  splitting: true,
  minify: true,
  metafile: true,
});

await writeAtlas();

const folders = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
);
const licences = [...folders, ...atlasPackages].sort().map(async (folder) => {
  const file = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
  const text = file
    ? await readFile(`${folder}/${file}`, "utf8")
    : JSON.parse(await readFile(`${folder}/package.json`, "utf8")).license;
  return `${folder.split("node_modules/").at(-1)}\n\n${text}`;
});
await writeFile("dist/licences.txt", (await Promise.all(licences)).join("\n\n"));
