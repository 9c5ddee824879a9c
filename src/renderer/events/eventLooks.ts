import {
  Ban,
  Bookmark,
  CircleX,
  Crosshair,
  LocateOff,
  MapPin,
  Satellite,
  Search,
  TriangleAlert,
  Zap,
  type LucideIcon,
} from 'lucide-react';
import type { EventKind } from '@shared/view/events';

export const EVENT_LOOKS: Record<EventKind, { icon: LucideIcon; label: string }> = {
  geometry: { icon: TriangleAlert, label: 'Poor geometry' },
  fault: { icon: Zap, label: 'Faults' },
  rejection: { icon: Ban, label: 'Sources that a solution shuts out' },
  satellite: { icon: Satellite, label: 'Satellites rising and setting' },
  waypoint: { icon: MapPin, label: 'Waypoints' },
  error: { icon: Crosshair, label: 'Errors outside their ellipse' },
  noFix: { icon: LocateOff, label: 'Spells with no fix' },
  divergence: { icon: CircleX, label: 'Divergence' },
  bookmark: { icon: Bookmark, label: 'Bookmarks' },
  match: { icon: Search, label: 'Matches' },
};
