import pytest
from hypothesis import given
from hypothesis import strategies as st
from running import ROOT, qra

from qra_lib.study import StudyError, load

KHAGARIJAN = (ROOT / "parameters" / "khagarijan.yaml").read_text(encoding="utf-8")
START = "format: 1\ntitle: T\n"


def problems(tmp_path, text):
    (tmp_path / "study.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(StudyError) as caught:
        load(tmp_path / "study.yaml")
    return caught.value.problems


def line_of(text, fragment):
    return f"line {text[: text.index(fragment)].count(chr(10)) + 1}"


def test_all_faults_come_at_once_with_file_line_key_and_advice(tmp_path):
    text = (
        KHAGARIJAN.replace("wells: 30", "wels: 30")
        .replace("per_well: 7.5e-3", "per_well: 7.5")
        .replace("crude_oil, rate_kg_s: 50", "crude_oil, rate_kg_s: lots")
        .replace("  revision: A\n", "  revision: A\n  revision: B\n")
        .replace("  boundary_m: 50\n", "")
    )
    (tmp_path / "field.yaml").write_text(text, encoding="utf-8")
    run = qra("check", "field.yaml", cwd=tmp_path)
    expected = [
        ("revision: B", "revision: repeated key, first given on line 10"),
        ("wels:", "frequency.blowouts.wels: unknown key 'wels'; did you mean 'wells'?"),
        ("per_well: 7.5\n", "frequency.blowouts.per_well: must be 1 or less, not 7.5"),
        ("lots", "consequences.pool_fires[3].rate_kg_s: expected a number"),
        ("emergency:\n", "emergency: needs `boundary_m` in the block `site`"),
    ]
    assert run.returncode == 2
    for line, (fragment, message) in zip(run.stderr.splitlines(), expected, strict=True):
        assert line.startswith(f"field.yaml, {line_of(text, fragment)}: {message}")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format: 1", "format: 2", "reads format 1, not 2"),
        ("wells: 30", "wells: 2.5", "whole number"),
        ("wells: 30", "wells: -3", "1 or more"),
        ("wells: 30", "wells: yes", "expected a number"),
        ("    wells: 30\n", "", "is missing. The number of wells"),
        ("  duration_years: 2\n", "", "per campaign into per year"),
        ("hazard: Blowout", "hazard: Blow-out", "did you mean 'Blowout'"),
        ("hazard: Blowout", "hazard: Mud chemical spill", "screens 'Mud chemical spill' out"),
        ("unignited: Large spill", "unignited: Large spil", "did you mean 'Large spill'"),
        ("fluid: oil, ignited: Large pool fire}", "fluid: oil}", "give `rate_kg_s`"),
        ("per_well: 7.5e-3\n    bounding: yes", "per_well: 7.5e-3", "set `bounding: yes`"),
        ("equipment: Valve", "equipment: Valves", "did you mean 'Valve'"),
        ("Non-process fire, severity: 1", "Non-process fire, severity: 6", "from 1 to 5"),
        (
            "      - {scenario: Non-process fire, severity: 1}\n",
            "",
            "needs a row with its severity",
        ),
        ("fire, severity: 1}", "fire, severity: 1, likelihood_override: 2}", "go together"),
        ("reports_to: Chief Coordinator", "reports_to: Site Head", "circle"),
        ("    boundary_m: a well", "    boundry_m: a well", "did you mean 'boundary_m'"),
        ("risk_matrix:", "risk_matrx:", "did you mean 'risk_matrix'"),
        ("name: Khagarijan field", "name: Well #3", "put the text in quotes"),
        ("name: Khagarijan field", "name: #3", "needs quotes"),
        ("unignited: Large spill", "unignited: Small pool fire", "needs ignition"),
        ("gas, ignited: Large jet fire", "gas, ignited: Large spill", "does not burn"),
        ("  annex: Annex 1", r'  logo: "field\data.png"', "write paths with /"),
        ("  annex: Annex 1", r'  logo: "field\new.png"', "write paths with /"),
    ],
)
def test_an_impossible_study_is_refused(tmp_path, old, new, message):
    assert old in KHAGARIJAN
    found = problems(tmp_path, KHAGARIJAN.replace(old, new))
    assert any(message in problem.message for problem in found), found


@pytest.mark.parametrize(
    ("slight", "fatal", "low", "message"),
    [
        ("[High, Low]", "[High, High]", "", "falls as likelihood rises"),
        ("[High, High]", "[Low, High]", "", "mildest severity first"),
        ("[Low, Low]", "[Low, High]", "from_score: 1,", "is not used"),
        ("[]", "[]", "from_score: 1,", "the highest score is 4"),
    ],
)
def test_a_matrix_that_would_hide_its_worst_risks_is_refused(tmp_path, slight, fatal, low, message):
    high = "from_score: 16," if low else ""
    text = f"""risk_matrix:
      likelihoods: [{{name: Rare, from_per_year: 0}}, {{name: Likely, from_per_year: 0.1}}]
      severities: [{{name: Slight, bands: {slight}}}, {{name: Fatal, bands: {fatal}}}]
      bands:
        - {{name: Low, {low} action: None, needs_action: no}}
        - {{name: High, {high} action: Stop, needs_action: yes}}
    """
    assert message in problems(tmp_path, START + text)[0].message


def test_a_comment_after_an_empty_value_is_not_taken_for_text(tmp_path):
    found = problems(tmp_path, "format: 1\ntitle: # On the cover.\n")
    assert [problem.message for problem in found] == ["is empty; give a value"]


ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(
    f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is not a study"),
        (START + "site:\n\tname: x\n", "not valid YAML"),
        (START + "site: !!python/object/apply:os.getcwd []\n", "tags are not read"),
        (START + "caveats: " + "[" * 500 + "]" * 500, "nested deeper"),
        (START + ALIAS_BOMB, "counting aliases"),
        (START + "site: &a [*a]\n", "has no anchor"),
        (START + "---\ntitle: U\n", "second document"),
        (START + "#" * 3_000_000, "limit of 2 MB"),
        (START + "document: {logo: missing.png}\n", "missing.png: no such file"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_file_that_is_no_study_is_refused(tmp_path, text, message):
    assert message in problems(tmp_path, text)[0].message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["NO", "0123", "1e-3", "2026-01-01", "Café 1.10"])
def test_a_name_stays_as_typed(tmp_path, encoding, name):
    text = f"{START}site:\n  name: {name}\n".replace("\n", "\r\n")
    (tmp_path / "study.yaml").write_bytes(text.encode(encoding))
    assert load(tmp_path / "study.yaml").site.name == name


def test_anchors_and_merges_spare_repetition(tmp_path):
    rows = "  - &a {name: A, substance: methane, rate_kg_s: 2}\n  - {<<: *a, name: B}\n"
    (tmp_path / "study.yaml").write_text(f"{START}consequences:\n  jet_fires:\n{rows}")
    assert load(tmp_path / "study.yaml").consequences.rates_kg_s() == {"A": 2, "B": 2}


def test_the_checksum_covers_the_tables(tmp_path):
    (tmp_path / "study.yaml").write_text(f"{START}consequences:\n  jet_fires: jets.csv\n")
    checksums = set()
    for rate in (1, 2):
        (tmp_path / "jets.csv").write_text(f"name,substance,rate_kg_s\nA,methane,{rate}\n")
        checksums.add(load(tmp_path / "study.yaml").checksum)
    assert len(checksums) == 2


LINES = KHAGARIJAN.splitlines()


@given(
    st.integers(0, len(LINES) - 1),
    st.sampled_from(["", ":", ": []", ": {}", ": [[1]]", ": {a: b}", ": 0", ": x", ": [", ": *"]),
)
def test_a_damaged_line_gives_a_study_or_a_message(tmp_path_factory, index, ending):
    lines = [*LINES[:index], LINES[index].split(":")[0] + ending, *LINES[index + 1 :]]
    path = tmp_path_factory.getbasetemp() / "damaged.yaml"
    path.write_text("\n".join(lines), encoding="utf-8")
    try:
        assert load(path).format == 1
    except StudyError as error:
        assert all(problem.place and problem.message for problem in error.problems)
