"""What the chapter on individual and societal risk prints."""

from qra_lib.report.chapters.site_risk.contour_maps import (
    distance_bands,
    distances,
    exclusion_zone,
    maps,
)
from qra_lib.report.chapters.site_risk.individual_risk import (
    criteria,
    receptor_risk,
    receptors,
    shares,
    verdicts,
)
from qra_lib.report.chapters.site_risk.map_page import web_map
from qra_lib.report.chapters.site_risk.named_places import effects_at_places, exceedance_at_places
from qra_lib.report.chapters.site_risk.off_site import risk_off_site
from qra_lib.report.chapters.site_risk.routes import transects, worst_kilometres
from qra_lib.report.chapters.site_risk.societal_risk import (
    fn_curve,
    loss_of_life,
    severities,
    societal_verdict,
)
from qra_lib.report.chapters.site_risk.sources import frequencies, omissions
from qra_lib.report.chapters.site_risk.workers import irpa
from qra_lib.report.chapters.site_risk.zones import (
    gis_files,
    head_counts,
    people_inside,
    zones_for_the_plan,
    zones_on_the_plan,
)

__all__ = [
    "criteria",
    "distance_bands",
    "distances",
    "effects_at_places",
    "exceedance_at_places",
    "exclusion_zone",
    "fn_curve",
    "frequencies",
    "gis_files",
    "head_counts",
    "irpa",
    "loss_of_life",
    "maps",
    "omissions",
    "people_inside",
    "receptor_risk",
    "receptors",
    "risk_off_site",
    "severities",
    "shares",
    "societal_verdict",
    "transects",
    "verdicts",
    "web_map",
    "worst_kilometres",
    "zones_for_the_plan",
    "zones_on_the_plan",
]
