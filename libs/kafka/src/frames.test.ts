import { expect, test } from 'vitest';
import { FrameReader, chunksOf } from './frames';

test.each([1, 3, 4, 7, 1000])('frames come back whole from chunks of %i bytes', (size) => {
  const frames = ['', 'a', 'four', '', 'a frame of several chunks', ''].map((text) => Buffer.from(text));
  const reader = new FrameReader();
  for (const chunk of chunksOf(frames, size)) {
    expect(chunk.length).toBeLessThanOrEqual(size);
    reader.add(chunk);
  }
  expect(reader.frames).toEqual(frames);
});
