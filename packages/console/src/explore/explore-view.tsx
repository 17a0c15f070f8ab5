import type { Query } from '@ritz/model';
import type { JSX } from 'preact';
import { CurlBox } from '../parts/curl-box.tsx';
import { Panel } from '../parts/panel.tsx';
import { ParameterSliders } from '../parts/parameter-sliders.tsx';
import { Warnings } from '../parts/warnings.tsx';
import type { ModelViewProps } from '../use-design.ts';
import { BasisPanel } from './basis-panel.tsx';
import { FieldPanel } from './field-panel.tsx';
import { OutputsPanel } from './outputs-panel.tsx';
import { ProfilePanel, useProfile } from './profile-panel.tsx';
import { useField } from './use-field.ts';

export function ExploreView({
  model,
  point,
  size = model.size,
  move,
}: ModelViewProps): JSX.Element {
  const query: Query = { parameters: point, ...(size < model.size && { size }) };
  const field = useField(model, query);
  const profile = useProfile(model, query);
  const path = (route: string): string => `v1/models/${model.id}/${route}`;
  const calls = [
    { path: path('gradient'), body: query },
    ...(model.withoutSource ? [] : [{ path: path('field'), body: field.query ?? query }]),
    ...(profile ? [{ path: path('sweep'), body: profile.sweep }] : []),
  ];

  return (
    <div class="models">
      <div class="column controls">
        <Panel title="Parameters" class="parameters">
          <ParameterSliders
            parameters={model.parameters}
            point={point}
            onChange={(point) => move({ point })}
          />
        </Panel>
        <BasisPanel
          model={model}
          size={size}
          onSize={(size) => move({ size: size < model.size ? size : undefined })}
        />
      </div>
      <div class="column stage">
        {model.withoutSource ? (
          <Panel title="Field" class="field">
            <p class="state">
              This model was exported without its source, so it has no field to show.
            </p>
          </Panel>
        ) : (
          <FieldPanel field={field} />
        )}
        <CurlBox calls={calls} />
      </div>
      <div class="column answers">
        <Warnings warnings={model.training.warnings} />
        <OutputsPanel model={model} query={query} />
        {profile && <ProfilePanel model={model} profile={profile} point={point} />}
      </div>
    </div>
  );
}
