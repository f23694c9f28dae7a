import { Kind } from '../../base/table/batch.js';
import { compareNumbers } from './decimal.js';
import type { Value, ValueParser } from './field.js';
import { isObject, jsonKey, jsonParser, mapJsonScalars, readJson } from './json.js';
import { numberParser } from './number.js';

type Test = (value: unknown) => boolean;

const isNumber: Test = (value) => typeof value === 'number';
const listOf =
  (fits: Test, least = 0): Test =>
  (value) =>
    Array.isArray(value) && value.length >= least && value.every(fits);
const isPosition = listOf(isNumber, 2);
const isLine = listOf(isPosition, 2);
const isRing: Test = (ring) => Array.isArray(ring) && listOf(isPosition, 4)(ring) && `${ring[0]}` === `${ring.at(-1)}`;
const isArcList = listOf(Number.isInteger);

/** For each type of object, the member that holds its content and the test of that member. */
type Shape = readonly [member: string, fits: Test];
type Shapes = Map<unknown, Shape>;

function hasShape(shapes: Shapes, value: unknown): boolean {
  if (!isObject(value)) return false;
  const shape = shapes.get(value.type);
  if (!shape || (value.bbox !== undefined && !listOf(isNumber, 4)(value.bbox))) return false;
  const content = value[shape[0]];
  // An empty geometry is allowed.
  return (Array.isArray(content) && content.length === 0) || shape[1](content);
}

const isGeometry: Test = (value) => hasShape(GEOMETRIES, value);
const POINTS = [
  ['Point', ['coordinates', isPosition]],
  ['MultiPoint', ['coordinates', listOf(isPosition)]],
] as const;
const GEOMETRIES: Shapes = new Map<unknown, Shape>([
  ...POINTS,
  ['LineString', ['coordinates', isLine]],
  ['MultiLineString', ['coordinates', listOf(isLine)]],
  ['Polygon', ['coordinates', listOf(isRing)]],
  ['MultiPolygon', ['coordinates', listOf(listOf(isRing))]],
  ['GeometryCollection', ['geometries', listOf(isGeometry)]],
]);

const isFeature: Test = (value) =>
  isObject(value) &&
  value.type === 'Feature' &&
  (value.geometry === null || isGeometry(value.geometry)) &&
  (value.properties === null || isObject(value.properties));
const isFeatureCollection: Test = (value) =>
  isObject(value) && value.type === 'FeatureCollection' && listOf(isFeature)(value.features);

const isTopoGeometry: Test = (value) => (isObject(value) && value.type === null) || hasShape(TOPO_GEOMETRIES, value);
const TOPO_GEOMETRIES: Shapes = new Map<unknown, Shape>([
  ...POINTS,
  ['LineString', ['arcs', isArcList]],
  ['MultiLineString', ['arcs', listOf(isArcList)]],
  ['Polygon', ['arcs', listOf(isArcList)]],
  ['MultiPolygon', ['arcs', listOf(listOf(isArcList))]],
  ['GeometryCollection', ['geometries', listOf(isTopoGeometry)]],
]);

const isTopology: Test = (value) =>
  isObject(value) &&
  value.type === 'Topology' &&
  listOf(isLine)(value.arcs) &&
  isObject(value.objects) &&
  Object.values(value.objects).every(isTopoGeometry);

export function geojsonParser(format: string): ValueParser {
  return format === 'topojson'
    ? jsonParser('a TopoJSON object', (value) => isTopology(value) || isTopoGeometry(value))
    : jsonParser('a GeoJSON object', (value) => isGeometry(value) || isFeature(value) || isFeatureCollection(value));
}

/** The longitude and the latitude as they are written in a cell of the format `array` or `object`. */
function jsonCoordinates(text: string, format: string): string[] {
  const value = readJson(text)?.value;
  const pick = (point: unknown): unknown[] => {
    if (format === 'array') return Array.isArray(point) ? point : [];
    return isObject(point) && Object.keys(point).length === 2 ? [point.lon, point.lat] : [];
  };
  if (pick(value).length !== 2 || !pick(value).every(isNumber)) return [];
  return pick(JSON.parse(mapJsonScalars(text, (token, isDigits) => (isDigits ? `"${token}"` : token)))).map(String);
}

const POINT_SHAPES: Record<string, string> = { array: '[lon, lat]', object: '{"lon": …, "lat": …}' };

/** A point's value is the JSON array `[lon,lat]`, whatever its format. */
export function geopointParser(format: string): ValueParser {
  const number = numberParser({ type: 'number' });
  const isWithin = (value: Value | undefined, limit: string): value is Value =>
    value?.kind === Kind.Number && compareNumbers(value.text.replace(/^-/, ''), limit) <= 0;
  return {
    expected: `a point on the globe in the form ${POINT_SHAPES[format] ?? '"lon, lat"'}`,
    parse(text) {
      const parts = format === 'default' ? text.split(',', 3) : jsonCoordinates(text, format);
      const [lon, lat] = parts.map((part) => number.parse(part));
      if (parts.length !== 2 || !isWithin(lon, '180') || !isWithin(lat, '90')) return undefined;
      return { kind: Kind.Json, text: `[${lon.text},${lat.text}]` };
    },
    key: jsonKey,
  };
}
