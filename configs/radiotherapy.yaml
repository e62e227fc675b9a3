# A toy radiotherapy plan: choose 81 beamlet intensities that give the tumour 60 to 66 Gy and the
# spinal cord at most 30, with the least mean dose to the cord and the other tissue.
# inputs/radiotherapy.py generates the model, whose dose matrix has no zeros.
model: inputs/radiotherapy.lp.gz
kernel:
  dictionary:
    pricer: steepest
    device: numpy       # `framework devices` lists the others
