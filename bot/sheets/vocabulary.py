"""What people call each column in English, Spanish and Catalan, without case or accents."""

HEADERS = {
    "id": "id, identifier, identificador, code, codigo, codi, key, ref, reference, referencia",
    "name": "name, first name, given name, name surname, maker, volunteer, who, person, "
    "nombre, nombre apellidos, nombre apellido, denominacion, voluntario, voluntaria, persona, "
    "quien, nom, nom cognoms, nom cognom, denominacio, voluntari, qui",
    "surname": "surname, last name, family name, apellido, apellidos, primer apellido, "
    "segundo apellido, cognom, cognoms, primer cognom, segon cognom",
    "telegram_id": "telegram id, id telegram, telegramid, telegram user id, id usuario telegram, "
    "id usuari telegram",
    "lat": "lat, latitude, latitud",
    "lon": "lon, lng, long, longitude, longitud",
    "location": "location, position, coordinates, coords, gps, pin, map, maps, map link, "
    "maps link, map url, maps url, plus code, geometry, wkt, lat lon, lat lng, lat long, latlon, "
    "lon lat, lng lat, long lat, longitude latitude, longitud latitud, "
    "latlng, latlong, latitude longitude, latitud longitud, ubicacion, localizacion, posicion, "
    "coordenadas, mapa, enlace mapa, enlace maps, ubicacio, localitzacio, posicio, coordenades, "
    "enllac mapa, enllac maps",
    "address": "address, street, street address, street name, road name, street number address, "
    "postal address, direccion, direccion postal, domicilio, calle, calle numero, adreca, "
    "adreca postal, direccio, domicili, carrer, carrer numero",
    "number": "number, house number, street number, start street number, no, n, num, numero",
    "town": "town, city, ciudad, poblacion, municipio, localidad, nombre municipio, ciutat, "
    "poblacio, municipi, localitat, nom municipi",
    "notes": "notes, note, door notes, comments, comment, remarks, instructions, floor, flat, "
    "door, notas, nota, observaciones, comentarios, indicaciones, piso, puerta, piso puerta, "
    "observacions, comentaris, indicacions, pis, porta, pis porta",
    "phone": "phone, phone number, telephone, telephone number, mobile, mobile phone, "
    "mobile number, tel, telf, tlf, tfno, whatsapp, telefono, numero telefono, telefono movil, "
    "movil, celular, telefon, numero telefon, telefon mobil, mobil",
    "reward": "reward, score, value, points, recompensa, valor, puntos, puntuacion, punts, "
    "puntuacio",
}
# Words that do not change what a column holds: "Your full name", "Codi del centre".
FILLERS = (
    "the, of, and, your, s, full, home, pickup, contact, maker, volunteer, member, register, "
    "google, addresses, de, del, d, el, la, l, en, al, a, y, i, tu, teu, teva, completo, complet, "
    "completa, contacto, contacte, recogida, recollida, voluntario, voluntaria, voluntari, socio, "
    "soci, centro, centre, registro, registre, 1, 2"
)
# Words that say only that a column holds coordinates: "GPS latitude (degrees)".
COORDINATE_WORDS = (
    "geo, gps, coord, coords, coordinate, coordinates, coordenada, coordenadas, coordenades, "
    "location, ubicacion, ubicacio, wgs84, wgs, 84, etrs89, decimal, dd, deg, degrees, "
    "grados, graus"
)
# Words that say only that a column counts something: "Nº de viseras listas".
COUNT_WORDS = (
    "quantity, qty, amount, count, stock, units, cantidad, unidades, uds, quantitat, unitats"
)
STOCK_WORDS = (
    "number, no, n, num, numero, nombre, total, how, many, ready, available, cuantas, cuantos, "
    "listas, listos, disponibles, quantes, quants, llestes, llestos, estoc"
)
MAKER_TABS = "makers, maker, volunteers, voluntarios, voluntarias, voluntaris, voluntaries"
OTHER_TABS = (
    "plans, collections, drivers, routes, depots, planes, recogidas, conductores, rutas, "
    "recollides, conductors, rutes"
)
TOTALS = "total, totals, totales, subtotal, subtotals, subtotales, sum, suma, grand"
BLANKS = "-, --, –, —, n/a, na, n/d, null, none, nan"


def listed(text: str) -> frozenset[str]:
    return frozenset(text.split(", "))
