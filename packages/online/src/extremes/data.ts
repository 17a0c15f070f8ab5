// A maximum or minimum over sites, as plain data. docs/contributing/maxima.md has the notation.
import { Doubles, Integers } from '@ritz/model';
import Type, { type Static } from 'typebox';

/** The most components of a quantity, and the most clusters and sites that one cluster holds. */
export const MOST_COMPONENTS = 9;
export const MOST_CHILDREN = 8;

/**
 * Sites whose quantity is the same combination C(μ) of their readings. A reading is a row of numbers
 * times the frame's coordinates. The sites lie in a tree of clusters, whose root is the first.
 */
export const StoredSites = Type.Object({
  /** The entries of C that are not zero, and the row and the column of each. */
  coefficients: Type.Array(Type.String()),
  components: Integers,
  readings: Integers,
  /** For each reading, its largest magnitude for a unit state if nothing cancelled. It scales round-off. */
  sizes: Doubles,
  /** Cluster c holds those from entry c up to entry c + 1. One that holds nothing is known only as a whole. */
  clusterStart: Integers,
  siteStart: Integers,
  /** Entry by entry, the rows of a cluster's sites are within its radii of its centres. */
  clusters: Type.Object({ centres: Doubles, radii: Doubles, weights: Doubles }),
  /** A weight bounds a reading's dual norm. A node is an unknown, or an index into `places`. */
  sites: Type.Object({ rows: Doubles, weights: Doubles, nodes: Integers }),
});
export type StoredSites = Static<typeof StoredSites>;

export const StoredExtreme = Type.Object({
  name: Type.String(),
  /** Among the model's outputs and extremes. */
  place: Type.Integer({ minimum: 0 }),
  /** 1 for a maximum, and −1 for a minimum. */
  sign: Type.Enum([1, -1]),
  /** Whether the quantity is the length of the components. Otherwise there is one. */
  isLength: Type.Boolean(),
  /** The most that an error of unit energy can change the quantity at any site. */
  perEnergy: Type.Optional(Type.String()),
  frame: Type.Object({
    /** The coefficients of what is prescribed, which come before the state's coordinates. */
    given: Type.Array(Type.String()),
    /** The rows of an orthogonal matrix, which turns those into the frame's coordinates. */
    rotation: Doubles,
    /** The share of a reading's size that round-off may take. */
    rounding: Type.Number({ minimum: 0 }),
  }),
  groups: Type.Array(StoredSites, { minItems: 1 }),
  /** As in `MeshData`, for the nodes that the sites are at. */
  places: Type.Optional(
    Type.Object({
      dimension: Type.Enum([2, 3]),
      points: Doubles,
      pieces: Integers,
      maps: Type.Array(Type.Array(Type.String())),
    }),
  ),
});
export type StoredExtreme = Static<typeof StoredExtreme>;
