import {
  buildModuleUrl,
  Cartesian3,
  CesiumWidget,
  Color,
  CreditDisplay,
  Credit,
  ImageryLayer,
  PerspectiveFrustum,
  TileMapServiceImageryProvider,
} from 'cesium';
import { norm } from '@shared/geodesy/vector';
import { clamp } from '@shared/numbers';
import { satelliteMotion } from '@shared/sky/sky';
import { toRadians } from '@shared/units';
import type { Replay } from '../state/replay';
import { GLOBE_COLORS } from './globeColors';
import { SkyScene } from './skyScene';

/** Across the narrower side of the panel. A long lens keeps near and far orbits alike in size. */
const FIELD_OF_VIEW_RAD = toRadians(24);
/** Seen from straight above, a line of sight to the zenith would be a dot. */
const SIDESTEP_RAD = toRadians(28);
const ROOM_FOR_LABELS = 1.05;
/** After a frame, the globe rests this many times as long as the frame took. */
const REST_FACTOR = 3;
const QUICK_FRAME_MS = 40;

export interface GlobeListeners {
  /** An epoch is on the screen, with all of the Earth's imagery. */
  onDrawn: (epoch: number) => void;
  onFailure: (error: unknown) => void;
}

/** Cesium adds an inline style sheet by its credits. Here it never meets the page's policy. */
function detachedShadowElement(): HTMLElement {
  const shadow = document.createElement('div').attachShadow({ mode: 'open' });
  return shadow.appendChild(document.createElement('div'));
}

/** Draws on request only, and never so often that a slow graphics driver holds up the rest. */
export class Globe {
  private readonly widget: CesiumWidget;
  private sky: SkyScene | undefined;
  private drawnEpoch = -1;
  private frameRequest = 0;
  private previousFrameMs = 0;
  private restUntilMs = 0;
  private hasJustDrawn = false;

  constructor(
    container: HTMLElement,
    private readonly listeners: GlobeListeners,
  ) {
    // The default credit is the logo of Cesium ion, a service that is not used.
    CreditDisplay.cesiumCredit = new Credit('');
    const imagery = TileMapServiceImageryProvider.fromUrl(
      buildModuleUrl('Assets/Textures/NaturalEarthII'),
    );
    this.widget = new CesiumWidget(container, {
      // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Cesium types this interface as a class.
      baseLayer: ImageryLayer.fromProviderAsync(imagery),
      creditContainer: detachedShadowElement(),
      creditViewport: document.createElement('div'),
      skyBox: false,
      skyAtmosphere: false,
      scene3DOnly: true,
      orderIndependentTranslucency: false,
      useBrowserRecommendedResolution: false,
      useDefaultRenderLoop: false,
      showRenderLoopErrors: false,
      requestRenderMode: true,
      maximumRenderTimeChange: Infinity,
    });
    const { scene } = this.widget;
    scene.backgroundColor = Color.fromCssColorString(GLOBE_COLORS.space);
    scene.globe.showGroundAtmosphere = false;
    scene.globe.maximumScreenSpaceError = 1;
    scene.fog.enabled = false;
    scene.rethrowRenderErrors = true;
    scene.postRender.addEventListener(() => (this.hasJustDrawn = true));
    this.frameRequest = requestAnimationFrame(this.onFrame);
  }

  show(replay: Replay): void {
    const { primitives } = this.widget.scene;
    primitives.removeAll();
    this.sky = new SkyScene(replay);
    primitives.add(this.sky.primitives);
    this.drawnEpoch = -1;
    this.resetCamera();
  }

  /** Looks at the whole constellation from above the aircraft, and a little towards the equator. */
  resetCamera(): void {
    if (!this.sky) return;
    const { replay } = this.sky;
    const { sky } = replay.run;
    const { latRad, lonRad } = replay.aircraftAt(replay.playhead.shownEpoch);
    const radiiM = sky.satellites.map((_, i) => norm(satelliteMotion(sky, i, 0).positionEcefM));
    const heightM = (ROOM_FOR_LABELS * Math.max(...radiiM)) / Math.sin(FIELD_OF_VIEW_RAD / 2);
    const eyeLatRad = latRad - (latRad < 0 ? -SIDESTEP_RAD : SIDESTEP_RAD);
    this.widget.camera.setView({ destination: Cartesian3.fromRadians(lonRad, eyeLatRad, heightM) });
  }

  destroy(): void {
    cancelAnimationFrame(this.frameRequest);
    this.widget.destroy();
  }

  private readonly onFrame = (nowMs: number): void => {
    const frameMs = nowMs - this.previousFrameMs;
    this.previousFrameMs = nowMs;
    if (this.hasJustDrawn && frameMs > QUICK_FRAME_MS) {
      this.restUntilMs = nowMs + clamp(REST_FACTOR * frameMs, 0, 1500);
    }
    this.hasJustDrawn = false;
    try {
      this.draw(nowMs >= this.restUntilMs);
      this.frameRequest = requestAnimationFrame(this.onFrame);
    } catch (error) {
      this.listeners.onFailure(error);
    }
  };

  /** The camera is served even while the globe rests, because the user's hand is on it. */
  private draw(isRested: boolean): void {
    const { widget, sky } = this;
    if (!sky) return;
    const epoch = sky.replay.playhead.shownEpoch;
    if (isRested && epoch !== this.drawnEpoch) {
      this.drawnEpoch = epoch;
      sky.moveTo(epoch);
      widget.scene.requestRender();
    }
    widget.resize();
    this.fitLens();
    widget.render();
    if (widget.scene.globe.tilesLoaded) this.listeners.onDrawn(this.drawnEpoch);
  }

  /** Cesium's field of view is across the wider side. */
  private fitLens(): void {
    const { frustum } = this.widget.camera;
    if (!(frustum instanceof PerspectiveFrustum) || !frustum.aspectRatio) return;
    const elongation = Math.max(frustum.aspectRatio, 1 / frustum.aspectRatio);
    frustum.fov = 2 * Math.atan(elongation * Math.tan(FIELD_OF_VIEW_RAD / 2));
  }
}
