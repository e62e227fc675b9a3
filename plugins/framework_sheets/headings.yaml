# The words of headings, in English, German, French, Spanish, Italian and Dutch.
# Letter case, accents, spaces and punctuation do not count.

# What a column holds. Each item of a list is a rank: the first is the best match.
fields:
  name:
    - room name, space name
    - room, name, space, identity
    - rooms, spaces
    - program name, programme name, area name, raumname, raumbezeichnung, nom du local,
      nom de la pièce, nombre del espacio, nome locale, nome del locale, ruimtenaam
    - raum, räume, pièce, pièces, local, locaux, espace, espaces, salle, espacio, espacios,
      ambiente, ambientes, estancia, estancias, recinto, habitación, locale, locali, stanza, stanze,
      vano, vani, spazio, spazi, ruimte, ruimtes, ruimten, vertrek, vertrekken, kamer
    - bezeichnung, nom, désignation, nombre, nome, denominazione, denominación, naam, benaming
    - room type, space type, type of room, type of space, zone name, raumtyp, raumart, zonenname
    - function, functions, program, programme, accommodation, activity, use, facility, item,
      funktion, nutzung, fonction, función, uso, funzione, destinazione, functie
    - description, room description, room tag, label, beschreibung, descripción, descrizione,
      libellé, intitulé, omschrijving
  number:
    - room number, room no, room nr, space number, space no, zone number, zone no, raumnummer,
      raum nr, ruimtenummer, ruimte nr, ruimtecode
    - id, ref, reference, ref no, code, mark, key, index, item no, s no, sl no, sr no, serial no,
      pos, position, lfd nr, repère, référence, código, clave, codice, sigla
  # Either a count or a room number. The values tell which.
  count_or_number:
    - no, nos, nr, n, num, number, nummer, numéro, nro, unit, units, unidades, unità, rooms, spaces,
      rms, räume, pièces, locaux, espacios, locali, ruimtes, required, off, times
  quantity:
    - quantity, qty, count
    - number of rooms, no of rooms, room count, no off, number off
    - quantities, qnty, amount, instances, copies, multiplier, multiples, repeat, repeats, how many,
      pcs, number required, no required, no req, no reqd, number of units, no of units, total count,
      total quantity, total rooms, anzahl, anz, raumanzahl, menge, stück, stk, stückzahl, quantité,
      qté, nombre, nb, nbr, nbre, cantidad, cant, uds, quantità, qtà, aantal, aant, stuks
  length:
    - length
    - room length, len, l
    - länge, raumlänge, longueur, largo, longitud, lunghezza, lengte
  width:
    - width
    - room width, breadth, w
    - breite, raumbreite, largeur, ancho, anchura, larghezza, breedte
  depth:
    - depth, tiefe, raumtiefe, profondeur, fondo, profundidad, profondità, diepte
  size:
    - size, dimensions
    - dimension, dims, l x w, w x l, größe, maße, abmessungen, taille, dimensiones, medidas, tamaño,
      dimensioni, misure, afmetingen, afmeting
  unit:
    - unit, units
    - einheit, unité, unidad, unità, eenheid, uom
  adjacent:
    - adjacent to, adjacent, adjacency, adjacencies, adjacent rooms, next to
  # Headings that may also hold prose, so an unknown room name is not refused.
  near:
    - adjacent spaces, adjacent programs, near, near to, close to, neighbours, neighbors, neben,
      angrenzend, angrenzend an, nähe zu, à côté de, proche de, proximité, junto a, adyacente a,
      adyacencias, adiacente a, vicino a, adiacenze, naast, grenst aan
  apart:
    - away from, apart from
  through:
    - through, walk through, pass through
  via:
    - via, entered from, access via
  daylight:
    - daylight, natural light
  window:
    - window
    - windows, has window
    - tageslicht, fenster, lumière naturelle, fenêtre, luz natural, ventana, luce naturale,
      finestra, daglicht, raam
  min_width:
    - min width, minimum width
    - mindestbreite, largeur min, largeur mini, ancho mínimo, larghezza minima, minimale breedte
  opens_to:
    - opens to
    - open to
    - opens onto
    - opens into
  outside_door:
    - outside door
    - external door
    - exterior door
    - außentür, porte extérieure, puerta exterior, porta esterna, buitendeur
  facing:
    - facing
    - orientation
    - faces
    - daylight orientation, direction, ausrichtung, orientierung, himmelsrichtung, exposition,
      orientación, orientamento, esposizione, oriëntatie
  kind:
    - kind
  type:
    - type
    - room type, space type
  floor:
    - storey, story, level
    - floor
    - level name, floor name, storey name, story name, home story, home story name, home storey,
      building storey, floor level, geschoss, ebene, stockwerk, ursprungsgeschoss, niveau, planta,
      nivel, piano, livello, verdieping, bouwlaag
    - lvl, floor no, floor number, level no, level number, étage, piso
  dwelling:
    - dwelling, flat, apartment, flat no, apartment no, apartment number, flat type, apartment type,
      wohnung, wohneinheit, logement, appartement, vivienda, apartamento, appartamento, alloggio,
      woning
  zone:
    - zone, zone name, zona
    - department, dept, department name, abteilung, département, departamento, reparto,
      dipartimento, afdeling
    - group, suite, suite name, cluster, division, section, sector, wing, functional area,
      zone category, bereich, funktionsbereich, gruppe, raumgruppe, secteur, service, pôle, groupe,
      grupo, settore, gruppo, groep
    - unit, unit no, unit number, unit type
  zone_kind:
    - zone kind, zone type
  zone_quantity:
    - zone quantity, zone count, zone qty

# A near miss of the first rank of these is refused. The others are too like other words.
spelt strictly: name, quantity, length, width, adjacent, apart, through, via, daylight, min_width,
  kind

# The heading of an area has one of these words or a unit of area, and any of the qualifiers.
area: area, areas, footage, sqft, nia, nla, nfa, ufa, gia, gea, gfa, fläche, flächen, raumfläche,
  nutzfläche, nutzungsfläche, wohnfläche, grundfläche, bodenfläche, nettofläche, bruttofläche,
  sollfläche, flächenbedarf, einzelfläche, gesamtfläche, mindestfläche, raumgröße, nf, hnf, nuf,
  nrf, ngf, bgf, surface, surfaces, superficie, superficies, superfici, sup, su, shab, metratura,
  oppervlakte, oppervlak, opp, vloeroppervlak, vloeroppervlakte, nvo, fno, bvo
qualifiers:
  each: each, ea, per, unit, single, je, pro, einzel, einzelfläche, unitaire, par, por, unitaria,
    unitario, unidad, cada, cad, stuk, eenheid
  total: total, totals, subtotal, sum, combined, overall, gesamt, gesamtfläche, summe, totale,
    parcial, complessiva, totaal
  min: min, mini, minimum, mindestfläche, minimale, minimal, mínima, mínimo
  max: max, maxi, maximum, maximale, maximal, máxima, máximo, massima
  gross: gross, gsf, gia, gea, gfa, brutto, bruttofläche, bgf, brute, bruta, construida, lorda,
    bruto, bvo
  net: net, nett, usable, useable, internal, clear, carpet, assignable, floor, netto, nette, utile,
    habitable, útil, neta, netta, calpestabile, nuttige

# Words that add nothing to a heading, as in "Room quantity" or "Length of spaces".
fillers: room, rooms, space, spaces, program, programme, of, the, in, required, req, target,
  proposed, planned, calculated, measured, approx, raum, räume, soll, der, pièce, pièces, local,
  locaux, de, du, des, la, espacio, espacios, ambiente, ambientes, del, locale, locali, di, ruimte,
  ruimtes, ruimten, benodigde, reqd, berechnete, gemessene, geplante, calculée, mesurée, calculada,
  medida, calcolata, misurata, berekende, gemeten

# A heading with one of these is about something other than the count or the size of rooms.
unrelated: people, person, persons, pax, occupant, occupants, occupancy, capacity, users, staff,
  occ, headcount, fte, pupils, students, visitors, seats, desks, workstations, beds, bays, cost,
  price, rate, rent, budget, headroom, temp, temperature, ach, acoustic, noise, rating, grade, risk,
  security, importance, sequence, rev, version,
  wall, walls, window, windows, glazing, door, doors, ceiling, height, heights, perimeter, volume,
  load, airflow, grid, module, ratio, factor, percent, difference, priority, preference, weight,
  sockets, outlets, lights, luminaires, fixtures, sinks, chairs, tables, computers, radiators, score,
  rank, order, hierarchy, privacy, revision, sheet, page, suite, building, phone, type, class,
  category, personen, nutzer, arbeitsplätze, kosten, preis, höhe, umfang, fenster, türen, priorität,
  personnes, effectif, prix, coût, hauteur, personas, usuarios, precio, altura, persone, utenti,
  prezzo, altezza, prijs, hoogte

# Alone, each of these is unrelated to rooms too. "Phase 1 quantity" is still a count.
unrelated alone: phase, stage, option, year, bauabschnitt, fase

# Columns that are skipped without a warning.
remarks: note, notes, comment, comments, remark, remarks, description, bemerkung, bemerkungen,
  anmerkungen, kommentar, remarques, commentaires, observations, notas, observaciones, opmerkingen

# The names of a workbook's sheet of rooms, in order of preference.
sheets:
  - rooms
  - space, spaces, room schedule, room list, räume, raumliste, raumprogramm, raumbuch, locaux,
    pièces, espacios, locali, ruimtes, ruimtestaat
