' Packs cells for Python as their values, top row, left column and number formats.
Option Explicit
Option Private Module

Public Function Packed(Optional ByVal given As Variant) As Variant
    If IsObject(given) Then
        Packed = PackedRange(given)
    ElseIf IsMissing(given) Then
        Packed = Array(Empty, 0, 0, Empty)
    Else
        Packed = Array(given, 0, 0, Empty)
    End If
End Function

Public Function PackedRange(ByVal area As Range) As Variant
    Dim formats As Variant
    If area.Areas.Count > 1 Then
        PackedRange = Array(CVErr(xlErrValue), 0, 0, Empty)
        Exit Function
    End If
    If area.Rows.Count = area.Worksheet.Rows.Count Then Set area = area.Resize(LastFilled(area, True))
    If area.Columns.Count = area.Worksheet.Columns.Count Then Set area = area.Resize(, LastFilled(area, False))
    ' Only a table has headings, under which it matters whether 0.16 is shown as 16%.
    If area.Rows.Count > 1 And area.Columns.Count > 1 Then formats = Patches(area, area, False)
    PackedRange = Array(area.Value2, area.Row, area.Column, formats)
End Function

' From A1 to the last cell that holds something. Stray formatting does not count.
Public Function FilledPart(ByVal sheet As Worksheet) As Range
    Dim used As Range
    Set used = sheet.Range(sheet.Cells(1, 1), sheet.UsedRange)
    Set FilledPart = used.Resize(LastFilled(used, True), LastFilled(used, False))
End Function

' The number formats within whole, or where it has formulas, as "top,left,height,width,value" for
' each uniform part. Excel gives Null for a part that is mixed, which is then halved.
Public Function Patches(ByVal whole As Range, ByVal part As Range, ByVal ofFormulas As Boolean) As String
    Dim found As Variant, height As Long, width As Long
    height = part.Rows.Count
    width = part.Columns.Count
    If ofFormulas Then found = part.HasFormula Else found = part.NumberFormat
    If Not IsNull(found) Then
        If ofFormulas Then found = IIf(found, "formula", "General")
        If found <> "General" Then Patches = Join(Array(part.Row - whole.Row, part.Column - whole.Column, height, width, found), ",") & Chr$(30)
    ElseIf width > 1 Then
        Patches = Patches(whole, part.Resize(height, width \ 2), ofFormulas) & _
            Patches(whole, part.Cells(1, width \ 2 + 1).Resize(height, width - width \ 2), ofFormulas)
    Else
        Patches = Patches(whole, part.Resize(height \ 2, 1), ofFormulas) & _
            Patches(whole, part.Cells(height \ 2 + 1, 1).Resize(height - height \ 2, 1), ofFormulas)
    End If
End Function

' Bisects with COUNTA, which unlike Find sees filtered rows.
Private Function LastFilled(ByVal area As Range, ByVal byRows As Boolean) As Long
    Dim low As Long, high As Long, middle As Long, rest As Range
    low = 1
    If byRows Then high = area.Rows.Count Else high = area.Columns.Count
    Do While low < high
        middle = (low + high + 1) \ 2
        If byRows Then
            Set rest = area.Cells(middle, 1).Resize(high - middle + 1, area.Columns.Count)
        Else
            Set rest = area.Cells(1, middle).Resize(area.Rows.Count, high - middle + 1)
        End If
        If Application.WorksheetFunction.CountA(rest) > 0 Then low = middle Else high = middle - 1
    Loop
    LastFilled = low
End Function
