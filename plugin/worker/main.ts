import { expose } from 'comlink';
import { keepErrorCodes } from '../../src/core/base/error-transfer.ts';
import { Tileset } from './tileset.ts';

keepErrorCodes();
expose(new Tileset());
