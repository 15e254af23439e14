def test_every_method_is_listed(hormiga):
    names = {method["name"] for method in hormiga("methods --json").json}
    assert names == {"auto", "ants", "pareto-ants", "cultural", "tabu", "exhaustive"}
    assert all(name in hormiga("methods").out for name in names)


def test_a_method_shows_its_parameters(hormiga):
    assert "tenure=" in hormiga("methods tabu").out
    assert "No admite" in hormiga("methods tabu --lang es").out
    assert hormiga("methods magic").code == 2


def test_presets_and_mechanisms_are_shown(hormiga):
    presets = {(method["name"], method["kind"]): method["presets"] for method in hormiga("methods --json").json}
    assert (presets["auto", "routing"], presets["ants", "routing"]) == (["tuned"], ["tuned", "published"])
    assert all(words in hormiga("methods ants").out for words in ("published: ", "trails: Pheromone trails"))


def test_a_result_says_which_preset_ran_and_what_departed_from_it(hormiga):
    command = "solve stops.csv --iterations 1 --preset published"
    result = hormiga(f"{command} --method ants --set beta=7 without=trails --json").json
    assert (result["preset"], result["parameters"]) == ("published", {"alpha": 0, "beta": 7})
    assert "Method ants (published), seed 0" in hormiga(f"{command} --method ants").out
    result = hormiga(f"{command} --json").json
    assert (result["preset"], "no published preset" in result["messages"][0]) == ("tuned", True)
