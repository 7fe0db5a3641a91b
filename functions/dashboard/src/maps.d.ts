declare module "us-atlas/*.json" {
  const atlas: import("topojson-specification").Topology<
    Record<string, import("topojson-specification").GeometryCollection<{ name: string }>>
  >;
  export default atlas;
}
