"""Small PDF plans, written by hand so that a test decides every operator."""


def stream(content, entries=""):
    return f"<< /Length {len(content)} {entries} >>\nstream\n{content}\nendstream"


def write_pdf(path, drawing, page="", *more_objects, catalog=""):
    """One page, of 500 by 300 points unless `page` says otherwise. More objects count from 5."""
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>",
        "<< /Type /Pages /Kids [4 0 R] /Count 1 /MediaBox [0 0 500 300] >>",
        stream(drawing),
        f"<< /Type /Page /Parent 2 0 R /Contents 3 0 R {page} >>",
        *more_objects,
    ]
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in enumerate(objects, 1))
    path.write_text(f"%PDF-1.5\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF\n", newline="")
    return path
