Option Explicit

Private Sub Workbook_Open()
    EpqStartUp
End Sub
