import type { JSX } from 'preact';
import { CheckDetail } from './check-detail.js';
import { CheckName, CheckPill, EvidenceTag } from './parts/marks.js';
import { Panel } from './parts/panel.js';
import { ProfileLinks } from './parts/profile-links.js';
import { markOf, useReport, worstOf } from './report.js';
import { checkLink } from './route.js';

interface CheckPanelProps {
  id: string;
  profile: string | null;
  close: () => void;
}

/** One check on the profile that the address names or, if it names none, where the check did worst. */
export function CheckPanel({ id, profile, close }: CheckPanelProps): JSX.Element {
  const results = useReport().resultsById.get(id);
  const check = results && (profile === null ? worstOf(results) : results.find((each) => each.profile === profile));
  return (
    <Panel title={<CheckName id={id} title={results?.[0].title} />} close={close}>
      {check ? (
        <>
          <p class="links">
            <CheckPill check={check} />
            <EvidenceTag check={check} />
          </p>
          <CheckDetail key={checkLink(check)} check={check} />
        </>
      ) : (
        <p>This run has no such check{profile && ` on ${profile}`}.</p>
      )}
      <ProfileLinks
        links={(results ?? []).map((each) => ({
          profile: each.profile,
          link: checkLink(each),
          look: markOf(each),
          isCurrent: each === check,
        }))}
      />
    </Panel>
  );
}
