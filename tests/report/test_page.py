import pytest

import ignition as ig


def test_a_report_does_not_replace_the_log_that_it_is_about(write):
    """By then the file is empty, so only its name can tell."""
    path = write("lot.csv", "level,result\n1,0\n2,1\n3,0\n4,1\n")
    analysis = ig.fit(path, p=(), calibrate=False)
    path.write_text("")
    with pytest.raises(ig.InputError):
        ig.write_report(analysis, path)
    assert not path.read_text()
