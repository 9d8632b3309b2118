import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PicturePair } from '../../page-data.js';

interface PictureProps {
  caption: string;
  source: string;
  link?: string;
  /** Stands under it in place of the caption. */
  children?: ComponentChildren;
}

export function Picture({ caption, source, link, children = caption }: PictureProps): JSX.Element {
  const [hasFailed, setFailed] = useState(false);
  const image = (
    <img class="canvas" src={source} alt={`Picture: ${caption}`} onLoad={shapeFigure} onError={() => setFailed(true)} />
  );
  const shown = link ? <a href={link}>{image}</a> : image;
  return (
    <figure>
      {hasFailed ? <p class="unavailable">This picture is missing or damaged.</p> : shown}
      <figcaption>{children}</figcaption>
    </figure>
  );
}

export function Difference({ expected, actual, difference }: PicturePair): JSX.Element {
  const [percent, setPercent] = useState(50);
  return (
    <div class="pictures">
      <Picture caption="Expected" source={expected} link={expected} />
      <Picture caption="Actual" source={actual} link={actual} />
      {difference && <Picture caption="Difference, in red" source={difference} link={difference} />}
      <figure>
        <div class="slider" style={{ '--split': `${percent}%` }}>
          <img class="canvas" src={expected} alt="" onLoad={shapeFigure} />
          <img class="canvas" src={actual} alt="" />
          <input
            type="range"
            aria-label="Divide the expected picture from the actual one"
            aria-valuetext={`${percent}% expected`}
            value={percent}
            onInput={(event) => setPercent(event.currentTarget.valueAsNumber)}
          />
        </div>
        <figcaption class="spread">
          <span>◂ Expected</span>
          <span>Actual ▸</span>
        </figcaption>
      </figure>
    </div>
  );
}

function shapeFigure({ currentTarget }: Event): void {
  const image = currentTarget as HTMLImageElement;
  image.closest('figure')?.style.setProperty('--aspect', String(image.naturalWidth / image.naturalHeight));
}
