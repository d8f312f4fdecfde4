name: Envisat
sources: {rough: "Round figures for this example. The fit's parameters absorb their errors."}
values:
  status: assumed
  source: rough
  attitude: {law: nadir}
  mass: {initial_mass_kg: 8000, initial_com_m: [0, 0, 0]}
  plates:
    front: {area_m2: 50, normal: [1, 0, 0], visible: [0.1, 0.2, 0.7], infrared: [0, 0.2, 0.8]}
    back: {area_m2: 50, normal: [-1, 0, 0], visible: [0.1, 0.2, 0.7], infrared: [0, 0.2, 0.8]}
    right: {area_m2: 50, normal: [0, 1, 0], visible: [0.1, 0.2, 0.7], infrared: [0, 0.2, 0.8]}
    left: {area_m2: 50, normal: [0, -1, 0], visible: [0.1, 0.2, 0.7], infrared: [0, 0.2, 0.8]}
    bottom: {area_m2: 50, normal: [0, 0, 1], visible: [0.1, 0.2, 0.7], infrared: [0, 0.2, 0.8]}
    top: {area_m2: 50, normal: [0, 0, -1], visible: [0.1, 0.2, 0.7], infrared: [0, 0.2, 0.8]}
