'use client';

import {
  Children,
  cloneElement,
  type ForwardRefExoticComponent,
  forwardRef,
  isValidElement,
  type ReactNode,
  type RefAttributes,
  useEffect,
  useId,
  useImperativeHandle,
  useMemo,
} from 'react';
import { useControl } from 'react-map-gl/maplibre';
import { DovetileSource, type SourceData, type SourceOptions } from '../index.ts';
import type { MapLibre } from '../protocol.ts';
import { useStable } from './use-stable.ts';

export interface SourceProps extends SourceOptions {
  id?: string;
  data: SourceData;
  /** Each `<Layer>` gets the source, and the source layer `data` unless it names another. */
  children?: ReactNode;
}

/** Takes the place of react-map-gl's `<Source type="geojson">`. Its ref is the `DovetileSource`. */
export const Source: ForwardRefExoticComponent<SourceProps & RefAttributes<DovetileSource>> = forwardRef(
  function Source({ id: givenId, data: givenData, children, ...givenOptions }, ref) {
    const ownId = useId();
    const id = givenId ?? `dovetile${ownId}`;
    const { map, maplibre } = useMapAndLibrary();
    const [data, options] = [useStable(givenData), useStable(givenOptions)];
    // biome-ignore lint/correctness/useExhaustiveDependencies: later data goes to the same source
    const source = useMemo(() => new DovetileSource(maplibre, data, options), [maplibre, options]);
    useImperativeHandle(ref, () => source, [source]);

    useEffect(() => void source.setData(data), [source, data]);
    useEffect(() => {
      let wasAdded = false;
      const add = (): void => {
        // A map has no style to give until that has loaded.
        if ((wasAdded && map.getSource(id)) || !map.getStyle()) return;
        source.addTo(map, id);
        wasAdded = true;
      };
      add();
      map.on('styledata', add);
      return () => {
        map.off('styledata', add);
        source.remove();
      };
    }, [source, map, id]);

    // A <Layer> waits for its source, and adds itself again after a change of style.
    return Children.map(children, (child) =>
      isValidElement<Record<string, unknown>>(child)
        ? cloneElement(child, { source: id, 'source-layer': child.props['source-layer'] ?? 'data' })
        : child,
    );
  },
);

/** Only a control is told which copy of MapLibre the map comes from. This one shows nothing. */
function useMapAndLibrary() {
  return useControl(({ map, mapLib }) => {
    const element = document.createElement('span');
    return {
      map: map.getMap(),
      maplibre: mapLib as unknown as MapLibre,
      onAdd: () => element,
      onRemove: () => element.remove(),
    };
  });
}
