import type { JSX } from 'preact';
import { Picture } from '../attachments/pictures.js';
import { useFirst } from '../parts/controls.js';
import { Icon } from '../parts/marks.js';
import { markOf, useReport } from '../report.js';
import { checkLink } from '../route.js';
import { type Capture, variedCaptures } from './highlights.js';

const FIRST_PICTURES = 6;

export function CapturesCard({ captures }: { captures: Capture[] }): JSX.Element {
  const { profiles } = useReport();
  const [shown, more] = useFirst(variedCaptures(captures), FIRST_PICTURES);
  return (
    <div class="card captures">
      <div class="card-head">
        <h3>Captured pictures</h3>
        {more}
      </div>
      <div class="thumbnails">
        {shown.map(({ check, name, source }) => (
          <a key={`${check.id} ${source}`} href={checkLink(check)} title={check.title}>
            <Picture caption={name} source={source}>
              <Icon look={markOf(check)} label={markOf(check)} /> <b>{check.id}</b> {name}
              {profiles.length > 1 && <small>{check.profile}</small>}
            </Picture>
          </a>
        ))}
      </div>
    </div>
  );
}
