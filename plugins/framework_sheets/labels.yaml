# The words in rows, in English, German, French, Spanish, Italian and Dutch.
# Letter case, accents, spaces and punctuation do not count.

totals:
  words: total, totals, subtotal, subtotals, sum, summe, zwischensumme, gesamt, gesamtsumme,
    gesamtfläche, insgesamt, totaux, suma, totale, subtotale, totali, somma, totaal, subtotaal,
    eindtotaal
  # Net and gross figures of a whole building or floor.
  measures: net, nett, gross, usable, useable, lettable, assignable, rentable, leasable,
    conditioned, heated, footprint, gifa, nifa, nia, gia, gea, gfa, nla, nfa, nsf, gsf, nasf, dgsf,
    bgsf, dnsf, netto, brutto, nettofläche, bruttofläche, nutzfläche, nutzungsfläche, wohnfläche,
    nettoraumfläche, nettogrundfläche, bruttogrundfläche, bruttogeschossfläche, nuf, nrf, ngf, bgf,
    utile, habitable, shab, shon, shob, sdp, nette, brute, útil, construida, neta, bruta, netta,
    lorda, calpestabile, slp, bruto, bvo, nvo, fno, gbo, gebruiksoppervlakte
  phrases: floor area, building area, built up area, carpet area, plinth area, all rooms,
    all spaces, gesamtnutzfläche, geschossfläche, surface de plancher, emprise au sol
  # These may stand beside them, as in "Gross internal floor area".
  beside: grand, sub, all, of, to, overall, floor, area, areas, room, rooms, space, spaces, internal,
    external, built, up, carpet, building, department, departmental, program, programme,
    square, feet, footage, sq, ft, m, sf, sqm, fläche, grundfläche, sous, surface, général, hors,
    oeuvre, superficie, parziale, oppervlakte, oppervlak, vloeroppervlak, vloeroppervlakte

allowances:
  # Floor area that belongs to no room. The plans make their own allowance for walls.
  words: walls, partitions, structure, grossing, allowance, factor, contingency, efficiency, balance,
    konstruktionsfläche, wände, faktor, zuschlag, murs, cloisons, coefficient, muros, muri, murature,
    wanden, tarra, toeslag
  # An allowance at the foot of a table, and a hall among its rooms.
  circulation: circulation, verkehrsfläche, verkehrsflächen, erschließung, circulations,
    circulación, circulaciones, circolazione, connettivo, verkeersruimte, verkeersoppervlak
  # These may stand beside them, as in "Plant allowance".
  beside: and, und, et, y, e, en, for, to, net, gross, internal, external, area, space, services,
    plant, planning, engineering, loss, core, building, department, departmental, brutto, bruto, netto
# What a model lists as spaces, though they lie outside the building.
outdoors: site, site area, building site, plot, plot area, lot, lot area, roof, roof of, flat roof,
  grundstück, grundstücksfläche, dach, parcelle, toiture, parcela, cubierta, lotto, tetto, kavel, dak
# What Revit writes in place of an area.
unplaced: not placed, unplaced, not enclosed, redundant room, redundant space, redundant area,
  nicht platziert, nicht geschlossen, nicht umschlossen, redundanter raum, non placée, non placé,
  non fermée, non fermé, pièce superflue, pièce redondante, sin colocar, no colocado, no colocada,
  no cerrado, no cerrada, sin cerrar, habitación redundante, non posizionato, non posizionata,
  non racchiuso, non chiuso, locale ridondante, niet geplaatst, niet omsloten

levels:
  storey: floor, level, storey, story, lvl, lev, fl, flr, l, f, geschoss, ebene, stock, stockwerk,
    og, obergeschoss, étage, niveau, niv, n, r, e, planta, piso, nivel, p, piano, livello,
    verdieping, verd, bouwlaag, laag, v
  below: basement, cellar, bsmt, b, ug, untergeschoss, keller, kellergeschoss, kg, tiefgarage,
    sous sol, ss, cave, sótano, subsuelo, interrato, cantina, kelder
  # Heights among the numbered storeys, which only order them.
  heights:
    -1.5: sub basement
    -0.5: lower ground, lg, lgf, lower, garden, semi basement, souterrain, rez de jardin, rdj,
      semisótano, seminterrato
    0: ground, g, gf, grade, street, main, entry, entrance, downstairs, zero, eg, erdgeschoss,
      parterre, rez de chaussée, rez, rdc, rc, baja, bajo, pb, terra, terreno, pianterreno, pt, t,
      begane grond, bg, gelijkvloers
    0.25: upper ground, ugf, raised ground, hochparterre, rialzato
    1: first, one, ff, erste, erstes, erster, premier, première, primera, primero, primer, primo,
      eerste
    2: second, two, sf, zweite, zweites, zweiter, deuxième, segunda, segundo, secondo, tweede
    3: third, three, dritte, drittes, dritter, troisième, tercera, tercero, tercer, terzo, derde
    4: fourth, four, vierte, viertes, vierter, quatrième, cuarta, cuarto, quarto, vierde
    5: fifth, five, fünfte, fünftes, fünfter, cinquième, quinta, quinto, vijfde
    6: sixth, six, sechste, sechstes, sixième, sexta, sexto, sesto, zesde
    7: seventh, seven, septième, séptima, settimo, zevende
    8: eighth, eight, huitième, octava, ottavo, achtste
    9: ninth, nine, neuvième, novena, nono, negende
    10: tenth, ten, dixième, décima, decimo, tiende
    11: eleventh, eleven
    12: twelfth, twelve
    1000: upper, upstairs, typical, alta, superiore, boven
    1001: top, attic, loft, penthouse, dg, dachgeschoss, staffelgeschoss, combles, ático,
      bajocubierta, sottotetto, mansarda, zolder
    1002: roof, rooftop, rf, dach, toiture, cubierta, azotea, copertura, dak
  # Half a storey above the one that stands beside it, or else above the ground floor.
  between: mezzanine, mezz, m, zwischengeschoss, zg, entresol, entresuelo, entreplanta, mezzanino,
    ammezzato, soppalco, tussenverdieping
  # On a row of its own, each of these is more likely a room or a department than a storey.
  also rooms: entry, entrance, garden, street, main, grade, typical, cellar, keller, cave, cantina,
    kelder, loft, attic, zolder
  # With no number beside it, each of these is the floor above the ground floor.
  first alone: og, obergeschoss, étage, verdieping

# Under Daylight, beside yes and no.
daylight:
  wanted: high, medium, med, essential, required, needed, preferred, desirable, desired, direct
  left to habit: low, optional, any, either, indirect

compass:
  north: nord, norden, norte, noord
  north-east: nordost, nordosten, nord est, noreste, noordoost
  east: ost, osten, est, este, oost
  south-east: südost, südosten, sud est, sureste, zuidoost
  south: süd, süden, sur, zuid
  south-west: südwest, südwesten, sud ouest, suroeste, sud ovest, zuidwest
  west: westen, ouest, oeste, ovest
  north-west: nordwest, nordwesten, nord ouest, noroeste, nord ovest, noordwest
