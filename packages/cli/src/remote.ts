import { RitzClient } from '@ritz/client';
import { InputError } from '@ritz/errors';
import { checkUrl } from './settings.ts';

/** The key is no option of the commands, since other users can see a command line. */
export function connect(url: string): RitzClient {
  checkUrl('--server', url, ['http', 'https']);
  try {
    return new RitzClient({ url, key: process.env.RITZ_API_KEY?.trim() });
  } catch (error) {
    throw new InputError(`RITZ_API_KEY: ${(error as Error).message}`);
  }
}
