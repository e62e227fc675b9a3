\ A week of precast concrete panels: two plants supply three building sites.
\ Each variable is a number of panels. Costs cover casting and haulage.
Minimize
 cost: 410 north_school + 465 north_clinic + 520 north_tower
     + 505 south_school + 430 south_clinic + 445 south_tower
     + 90 overtime
Subject To
 \ The north plant can cast more on overtime.
 north_moulds: north_school + north_clinic + north_tower - overtime <= 150
 south_moulds: south_school + south_clinic + south_tower <= 180
 school: north_school + south_school >= 110
 clinic: north_clinic + south_clinic >= 85
 tower:  north_tower + south_tower >= 160
 \ Hours on the road for each panel, against what the lorries can drive.
 lorries: 0.5 north_school + 0.9 north_clinic + 1.4 north_tower
        + 1.2 south_school + 0.6 south_clinic + 0.7 south_tower <= 250
Bounds
 overtime <= 40
End
