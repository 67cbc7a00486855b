\ Pack the most valuable things into a bag that carries 7 kg.
Maximize
 value: 6 tent + 5 stove + 4 rope + 3 lamp + 2 map
Subject To
 weight: 4 tent + 3 stove + 2 rope + 2 lamp + 1 map <= 7
Binary
 tent stove rope lamp map
End
