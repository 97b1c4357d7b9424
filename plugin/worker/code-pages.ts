import { Buffer } from 'buffer/index.js';
import iconv from 'iconv-lite';
import { codePagesOf } from '../../src/core/input/files/code-pages.ts';

export const CODE_PAGES = codePagesOf(
  iconv,
  (bytes) => Buffer.from(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length) as never,
);
