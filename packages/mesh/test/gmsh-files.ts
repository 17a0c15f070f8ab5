// Writes one description of a mesh in each of Gmsh's formats.

export const FORMATS = [
  { version: 2.2, binary: false },
  { version: 2.2, binary: true },
  { version: 2.2, binary: true, bigEndian: true },
  { version: 4.1, binary: false },
  { version: 4.1, binary: true },
  { version: 4.1, binary: true, bigEndian: true, sizeBytes: 4 },
];

/** The unit square in two triangles, with gaps in the node numbers. */
export const SQUARE = {
  nodes: { 3: [0, 0, 0], 10: [1, 0, 0], 11: [1, 1, 0], 700: [0, 1, 0] },
  names: [
    [1, 1, 'left wall'],
    [2, 1, 'lower'],
  ],
  entities: [
    { dimension: 1, type: 1, groups: [1], elements: [[700, 3]] },
    { dimension: 2, type: 2, groups: [1], elements: [[3, 10, 11]] },
    { dimension: 2, type: 2, groups: [7], elements: [[3, 11, 700]] },
  ],
};

export function writeGmsh({ nodes, names = [], entities, parametric = false }, format) {
  const { version, binary, bigEndian = false, sizeBytes = 8 } = format;
  const parts = [];
  const text = (line) => parts.push(Buffer.from(`${line}\n`));
  const field =
    (bytes, setter, convert = Number) =>
    (...values) =>
      values.map((value) => {
        const view = new DataView(new ArrayBuffer(bytes));
        view[setter](0, convert(value), !bigEndian);
        return { value, bytes: Buffer.from(view.buffer) };
      });
  const int = field(4, 'setInt32');
  const real = field(8, 'setFloat64');
  const size = sizeBytes === 8 ? field(8, 'setBigUint64', BigInt) : int;
  const row = (...lists) =>
    binary
      ? parts.push(...lists.flat().map(({ bytes }) => bytes))
      : text(
          lists
            .flat()
            .map(({ value }) => value)
            .join(' '),
        );
  const section = (name, write, isText = false) => {
    text(`$${name}`);
    write();
    text(`${binary && !isText ? '\n' : ''}$End${name}`);
  };
  section('MeshFormat', () => {
    text(`${version} ${Number(binary)} ${sizeBytes}`);
    if (binary) row(int(1));
  });
  const listed = names.map(([dimension, group, name]) => `${dimension} ${group} "${name}"`);
  section('PhysicalNames', () => [names.length, ...listed].forEach(text), true);
  const places = Object.entries(nodes);
  const extra = real(...(parametric ? [0.25, 0.5] : []));
  let tag = 0;
  if (version === 2.2) {
    section(parametric ? 'ParametricNodes' : 'Nodes', () => {
      text(places.length);
      for (const [node, at] of places)
        row(int(node), real(...at), parametric ? int(2, 1) : [], extra);
    });
    const copies = entities.flatMap(({ type, groups, elements }) =>
      elements.flatMap((list) => (groups.length > 0 ? groups : [0]).map((g) => [type, g, list])),
    );
    section('Elements', () => {
      text(copies.length);
      for (const [type, group, list] of copies) {
        row(binary ? int(type, 1, 2, ++tag) : int(++tag, type, 2), int(group, 1, ...list));
      }
    });
  } else {
    section('Entities', () => {
      const sorted = [0, 1, 2, 3].map((d) => entities.filter(({ dimension }) => dimension === d));
      row(size(...sorted.map((list) => list.length)));
      for (const entity of sorted.flat()) {
        const { dimension, groups } = entity;
        const [box, bounding] =
          dimension > 0 ? [real(0, 0, 0, 1, 1, 1), [...size(1), ...int(-1)]] : [real(0, 0, 0), []];
        row(int(entities.indexOf(entity) + 1), box, size(groups.length), int(...groups), bounding);
      }
    });
    section('Nodes', () => {
      row(size(1, places.length, places[0][0], places.at(-1)[0]));
      row(int(2, 1, Number(parametric)), size(places.length));
      for (const [node] of places) row(size(node));
      for (const [, at] of places) row(real(...at), extra);
    });
    section('Elements', () => {
      const count = entities.flatMap(({ elements }) => elements).length;
      row(size(entities.length, count, 1, count));
      entities.forEach(({ dimension, type, elements }, k) => {
        row(int(dimension, k + 1, type), size(elements.length));
        for (const list of elements) row(size(++tag, ...list));
      });
    });
  }
  return Buffer.concat(parts);
}
