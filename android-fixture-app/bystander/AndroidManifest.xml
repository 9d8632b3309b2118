<?xml version="1.0" encoding="utf-8"?>
<!-- A second package with the fixture's code and no permissions, for what an app without INTERNET sees. -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="dev.droidproof.bystander">
  <uses-sdk android:minSdkVersion="24" android:targetSdkVersion="36" />

  <application android:label="droidproof bystander" android:allowBackup="false">
    <!-- Only the shell and the system hold DUMP. -->
    <receiver
      android:name="dev.droidproof.fixture.probes.OfflineReceiver"
      android:exported="true"
      android:permission="android.permission.DUMP" />
  </application>
</manifest>
