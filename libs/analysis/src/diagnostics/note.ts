import type { Note } from '@kneepoint/wording';

export function notesAbout(about: Note['about'], ...texts: (string | undefined)[]): Note[] {
  return texts.filter((text) => text !== undefined).map((text) => ({ about, text }));
}
