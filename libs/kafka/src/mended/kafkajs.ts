/**
 * kafkajs 2.2.4 with its faults mended, and the entry of a bundle of its own. This folder reaches into that
 * version's private modules, so read it again before changing the version.
 */
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the package's types are built from its imports alone
/// <reference path="./private-modules.d.ts" />
import kafkajs from 'kafkajs';
import { installCodecs } from './codecs';
import { encodeInPieces } from './encode-in-pieces';
import { stopIdleTimer } from './idle-timer';

installCodecs();
stopIdleTimer();
encodeInPieces();

export const library = kafkajs;
