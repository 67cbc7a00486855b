"""Read calibration data: rates, confusion matrices and the files of Qiskit."""
