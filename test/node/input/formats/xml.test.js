import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { point, read, zip } from './read.js';

const kml = (...parts) =>
  `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n${parts.join('\n')}</Document></kml>`;
const place = (inside, coordinates = '1,2,0') =>
  `<Placemark>${inside}<Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;
const line = (coordinates) => ({ type: 'LineString', coordinates: JSON.parse(coordinates) });

test('a placemark has its name, folders, description, times and colour as flat properties', async () => {
  const style = '<Style id="s"><LineStyle><color>ff0000ff</color></LineStyle></Style>';
  const about = '<description><![CDATA[<b>Old</b>]]></description><TimeSpan><begin>1900</begin></TimeSpan>';
  const placemark = place(`<name>R & D</name>${about}<styleUrl>#s</styleUrl>`);
  const file = kml(style, `<Folder><name>Europe</name><Folder><name>France</name>${placemark}</Folder></Folder>`);
  expect((await read({ 'a.kml': file })).properties).toEqual([
    {
      name: 'R & D',
      folder: 'Europe/France',
      description: '<b>Old</b>',
      begin: '1900',
      stroke: '#ff0000',
      'stroke-opacity': 1,
    },
  ]);
});

test('typed fields are exact, and a blank one is no zero', async () => {
  const fields = { n: '7', blank: '', cell: '617700169958293503' };
  const schema = Object.keys(fields).map((name) => `<SimpleField name="${name}" type="int"/>`);
  const data = Object.entries(fields).map(([name, text]) => `<SimpleData name="${name}">${text}</SimpleData>`);
  const file = kml(`<Schema>${schema.join('')}</Schema>`, place(`<ExtendedData>${data.join('')}</ExtendedData>`));
  expect((await read({ 'a.kml': file })).properties).toEqual([{ n: 7, blank: null, cell: '617700169958293503' }]);
});

test('positions may have spaces after their commas, and a track an undeclared prefix', async () => {
  const spaced = '<Placemark><LineString><coordinates>\n1, 2, 0\n\t3 ,4</coordinates></LineString></Placemark>';
  const track = '<Placemark><gx:Track><gx:coord> 1  2 0</gx:coord><gx:coord>3 4 0</gx:coord></gx:Track></Placemark>';
  expect((await read({ a: kml(spaced, track) })).geometries).toEqual(Array(2).fill(line('[[1,2],[3,4]]')));
});

test('the declared code page is followed, and so are prefixed tags', async () => {
  const prefixed = kml(place('<name>Sète</name>')).replace(/<(\/?)/g, '<$1kml:');
  const file = iconv.encode(`<?xml version="1.0" encoding="ISO-8859-1"?><!-- <gpx> -->${prefixed}`, 'latin1');
  expect((await read({ a: file })).properties).toEqual([{ name: 'Sète' }]);
});

test('a KMZ gives a layer of its own name, and passes over its icons', async () => {
  expect(await read({ 'parks.kmz': zip({ 'doc.kml': kml(place('')), 'files/icon.png': 'x' }) })).toMatchObject({
    geometries: [point(1, 2)],
    layers: ['parks'],
    warnings: [],
  });
});

test('KML in a zip is read unless other data is beside it', async () => {
  const files = { 'a.kml': kml(place('')), 'notes.csv': 'a,b\n1,2' };
  expect((await read({ 'a.zip': zip(files) })).geometries).toEqual([point(1, 2)]);
  expect(await read({ 'a.zip': zip({ 'a.kml': files['a.kml'], 'a.csv': 'x,y\n3,4' }) })).toMatchObject({
    geometries: [point(3, 4)],
    warnings: [expect.stringContaining('a.zip/a.kml, as it may be a copy')],
  });
});

test('links and images are left out with a warning', async () => {
  const file = kml(place(''), '<NetworkLink><Link><href>b.kml</href></Link></NetworkLink>', '<GroundOverlay/>');
  expect(await read({ 'a.kml': file })).toMatchObject({
    geometries: [point(1, 2)],
    warnings: [expect.stringContaining('NetworkLink at line 3'), expect.stringContaining('GroundOverlay at line 4')],
  });
});

test('XML that is cut short is refused', async () => {
  await expect(read({ 'a.kml': kml(place(''), place('')).slice(0, -17) })).rejects.toThrow('not valid XML');
});

test('GPX gives tracks, routes and waypoints, and warns of a point that has no place', async () => {
  const points = (tag) => `<${tag} lon="1" lat="2"><time>2024-05-01T08:00:00Z</time></${tag}><${tag} lon="3" lat="4"/>`;
  const file = [
    '<gpx><wpt lon="5" lat="6"><ele>1200</ele><name>Hut</name></wpt>',
    `<rte><name>Plan</name>${points('rtept')}</rte>`,
    `<trk><trkseg>${points('trkpt')}<trkpt lon="3,5" lat="4"/></trkseg></trk><trk/></gpx>`,
  ];
  const { geometries, properties, warnings } = await read({ 'a.gpx': file.join('\n') });
  expect(geometries).toEqual([line('[[1,2],[3,4]]'), null, line('[[1,2],[3,4]]'), point(5, 6)]);
  expect(properties).toEqual([
    { kind: 'track', time: '2024-05-01T08:00:00Z' },
    { kind: 'track' },
    { kind: 'route', name: 'Plan' },
    { kind: 'waypoint', name: 'Hut', ele: 1200 },
  ]);
  expect(warnings).toEqual([expect.stringContaining('the point at line 3 is left out')]);
});
