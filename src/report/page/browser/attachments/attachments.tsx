import type { ComponentChildren, JSX } from 'preact';
import type { ShownAttachment } from '../../page-data.js';
import { BufferingChart } from '../charts/buffering-chart.js';
import { Fold, Text } from '../parts/controls.js';
import { Frames } from './frames.js';
import { Difference, Picture } from './pictures.js';
import { Sound } from './sound.js';
import { VideoFrames } from './video-frames.js';

/** A text of more lines than this starts folded. */
const SHORT_TEXT = 12;

export function Attachments({ all }: { all: ShownAttachment[] }): JSX.Element {
  // A chart may come with a picture of itself, for reports that cannot draw it.
  const charts = new Set(all.filter(({ kind }) => kind === 'buffering').map(({ name }) => name));
  const pictures = all.flatMap((each) => (each.kind === 'picture' && !charts.has(each.name) ? each : []));
  const others = all.filter(({ kind }) => kind !== 'picture');
  const isWords = ({ kind }: ShownAttachment): boolean => ['text', 'log', 'file'].includes(kind);
  return (
    <>
      {others.map((each) => !isWords(each) && <Attachment shown={each} />)}
      {pictures.length > 0 && (
        <div class="pictures">
          {pictures.map(({ name, source, link }) => (
            <Picture caption={name} source={source} link={link} />
          ))}
        </div>
      )}
      {others.map((each) => isWords(each) && <Attachment shown={each} />)}
    </>
  );
}

function Attachment({ shown }: { shown: ShownAttachment }): JSX.Element {
  const { name, path, link } = shown;
  const file = link ? <a href={link}>{path}</a> : <code>{path}</code>;
  const titled = (content: ComponentChildren): JSX.Element => (
    <div class="attachment">
      <h3>{name}</h3>
      {content}
    </div>
  );
  const rest = 'isExcerpt' in shown && shown.isExcerpt && <p class="muted">This is an excerpt of {file}</p>;
  switch (shown.kind) {
    case 'difference':
      return titled(<Difference {...shown} />);
    case 'frames':
      return titled(<Frames timeline={shown.timeline} />);
    case 'video':
      return titled(<VideoFrames strip={shown.strip} />);
    case 'buffering':
      return titled(<BufferingChart timeline={shown.timeline} />);
    case 'sound':
      return titled(
        <>
          <Sound timeline={shown.timeline} />
          {rest}
        </>,
      );
    case 'log':
      return titled(
        <>
          <Text label={name}>
            {shown.lines.map(({ text, level = '' }) => (
              <span class={`line level-${level}`}>{`${text}\n`}</span>
            ))}
          </Text>
          {rest}
        </>,
      );
    case 'text':
      return (
        <Fold summary={name} isOpen={shown.text.split('\n').length <= SHORT_TEXT}>
          <Text label={name}>{shown.text}</Text>
          {rest}
        </Fold>
      );
    case 'unavailable':
      return (
        <p class="unavailable">
          <b>{name}</b> is not shown, because {shown.why}: {file}
        </p>
      );
    default:
      return (
        <p>
          <b>{name}</b> is in {file}
        </p>
      );
  }
}
