import { tourOfTheEmbeddedWorld } from '../support/tour';
import { embeddedVersions } from '../support/versions';

describe.each(embeddedVersions())('the embedded world on %s', (version) => tourOfTheEmbeddedWorld(version));
