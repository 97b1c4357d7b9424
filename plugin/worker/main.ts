import { expose } from 'comlink';
import { keepErrorCodes } from '../error-transfer.ts';
import { Tileset } from './tileset.ts';

keepErrorCodes();
expose(new Tileset());
