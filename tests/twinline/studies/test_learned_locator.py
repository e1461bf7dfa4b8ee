"""The shipped notebook, in a real kernel."""

from tests.support.data import ROOT
from tests.support.needs import need_module

CHECK = """
assert errors.notna().all(axis=None) and len(errors) == 10
learned, takagi, built_in = errors.abs().median()
assert built_in < 0.1 and learned < 0.4 and learned < takagi, errors
"""


def test_it_runs_and_its_model_beats_the_uncompensated_locator(tmp_path, monkeypatch):
    for module in ("nbclient", "ipykernel", "h5py", "pyarrow"):
        need_module(module)
    import nbclient
    import nbformat

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "examples/learned-locator.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(CHECK))
    nbclient.execute(notebook, cwd=str(tmp_path))
    assert "image/png" in notebook.cells[-3].outputs[0].data
