import { expose } from 'comlink';
import { Tileset } from './tileset.ts';

expose(new Tileset());
