"""Methods that the blocks `consequences` and `site_risk` had in the first release."""

from collections.abc import Mapping

from qra_lib.analysis import outflow
from qra_lib.analysis.consequences import releases, site_releases
from qra_lib.risk.site.leak import Setting
from qra_lib.study.schema import Study
from qra_lib.study.sections.releases import Consequences
from qra_lib.study.sections.site_risk_releases import Releases

rate, lasts_s, leaks = outflow.rate_kg_s, outflow.duration_s, site_releases.leaks_of


def rates_kg_s(self: Consequences) -> Mapping[str, float | None]:
    return releases.Rates(self)


def setting(site_risk: Releases, study: Study) -> Setting:
    return site_releases.setting(study)
