def test_every_method_is_listed(hormiga):
    names = {method["name"] for method in hormiga("methods --json").json}
    assert names == {"auto", "ants", "pareto-ants", "cultural", "tabu", "exhaustive"}
    assert all(name in hormiga("methods").out for name in names)


def test_a_method_shows_its_parameters(hormiga):
    assert "tenure=" in hormiga("methods tabu").out
    assert "No admite" in hormiga("methods tabu --lang es").out
    assert hormiga("methods magic").code == 2
