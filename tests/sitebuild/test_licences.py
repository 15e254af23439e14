from sitebuild import licences


def test_the_notices_cover_what_is_inside_the_packages_too(tmp_path):
    licences.write(tmp_path)
    text = (tmp_path / licences.FILE).read_text(encoding="utf-8-sig")
    holders = ("Python Software Foundation", "Emscripten authors", "Rich Felker", "Stefan Krah")
    terms = ("Mozilla Public License, version 2.0", "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION")
    assert not [words for words in (*holders, *terms) if words not in text]
    assert "def " not in text
