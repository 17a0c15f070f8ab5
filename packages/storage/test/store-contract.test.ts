import { FolderStore } from '@ritz/storage';
import { describe } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { behavesAsStore } from './store-contract.ts';

describe('a store in a folder', () => {
  behavesAsStore(async () => new FolderStore(`${await temporaryFolder()}/new`));
});
