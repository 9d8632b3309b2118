/** Where slow work says what it is doing. */
export interface Progress {
  step<T>(title: string, work: () => Promise<T>): Promise<T>;
  warn(text: string): void;
}

export const plainProgress: Progress = {
  step(title, work) {
    console.error(`${title}...`);
    return work();
  },
  warn: (text) => console.error(text),
};
