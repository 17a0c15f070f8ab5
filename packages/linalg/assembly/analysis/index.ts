export { ints } from './arrays';
export { compress, expand } from './compression';
export { eliminationTree, factorEntries, factorFlops } from './elimination-tree';
export { layOutFronts } from './front-layout';
export { buildFrontTree } from './front-tree';
export { localize, widestLevel } from './localized';
export { minimumDegree } from './minimum-degree';
export { nestedDissection } from './nested-dissection';
export { findSeparator } from './separator';
