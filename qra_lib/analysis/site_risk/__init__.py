"""Individual and societal risk round a site, from its sources to the people inside its zones.

Places are in metres east and north of the first source.
"""

from qra_lib.analysis.site_risk.frequencies import (
    outcome_frequencies,
    placed_sources,
    source_frequencies,
)
from qra_lib.analysis.site_risk.maps import contour_areas, distance_bands, least_distances, risk_map
from qra_lib.analysis.site_risk.named_places import (
    effects_at_places,
    exceedance_at_places,
    risk_at_places,
)
from qra_lib.analysis.site_risk.off_site import contours_off_site, risk_at_boundary
from qra_lib.analysis.site_risk.outlines import contour_outlines
from qra_lib.analysis.site_risk.receptors import (
    placed_receptors,
    risk_at_features,
    risk_at_receptors,
    risk_shares,
)
from qra_lib.analysis.site_risk.routes import transects, worst_kilometres
from qra_lib.analysis.site_risk.severities import scenarios, severity_frequencies
from qra_lib.analysis.site_risk.societal_risk import (
    events,
    fatalities,
    fn_bands,
    fn_curve,
    pll_by_outcome,
    pll_by_receptor,
    pll_by_source,
    public_events,
)
from qra_lib.analysis.site_risk.workers import irpa, worker_exposure
from qra_lib.analysis.site_risk.zones import anyone_inside, receptors_inside, threat_zones

__all__ = [
    "anyone_inside",
    "contour_areas",
    "contour_outlines",
    "contours_off_site",
    "distance_bands",
    "effects_at_places",
    "events",
    "exceedance_at_places",
    "fatalities",
    "fn_bands",
    "fn_curve",
    "irpa",
    "least_distances",
    "outcome_frequencies",
    "placed_receptors",
    "placed_sources",
    "pll_by_outcome",
    "pll_by_receptor",
    "pll_by_source",
    "public_events",
    "receptors_inside",
    "risk_at_boundary",
    "risk_at_features",
    "risk_at_places",
    "risk_at_receptors",
    "risk_map",
    "risk_shares",
    "scenarios",
    "severity_frequencies",
    "source_frequencies",
    "threat_zones",
    "transects",
    "worker_exposure",
    "worst_kilometres",
]
